use super::*;

fn sample() -> (Chip, Vec<Vec<Piece>>) {
    let instance = Instance::parse(include_str!("../../../../testdata/chip.yml")).unwrap();
    let chip = Chip::try_from(instance).unwrap();
    let routes = chip.read_solution(include_str!("../../../../testdata/chip.json"));
    (chip, routes.unwrap())
}

fn rebuilt(change: impl FnOnce(&mut [ChipDevice], &mut [ChipNet])) -> Result<Chip, InputError> {
    let (chip, _) = sample();
    let (mut devices, mut nets): (Vec<_>, Vec<_>) =
        (chip.devices().collect(), chip.nets().collect());
    change(&mut devices, &mut nets);
    Chip::new(chip.die(), chip.rules(), devices, nets)
}

#[test]
fn a_chip_is_the_same_from_its_parts_and_from_its_text() {
    assert_eq!(rebuilt(|_, _| {}).unwrap().inner(), sample().0.inner());
    let odd = rebuilt(|devices, nets| {
        devices[4].name = "pad: #1, \"é\"\n\u{85}\u{2028}b".to_owned();
        nets[0].name = "null".to_owned();
        nets[0].source.name = "1".to_owned();
    });
    let odd = odd.unwrap();
    let read = Chip::try_from(Instance::parse(odd.to_text()).unwrap()).unwrap();
    assert_eq!(read.inner(), odd.inner());
}

#[test]
fn what_no_file_could_hold_is_refused() {
    let cause =
        |change: fn(&mut [ChipDevice], &mut [ChipNet])| rebuilt(change).unwrap_err().message;
    assert!(cause(|devices, _| devices[4].size.0 = -1.0).contains("expected a width"));
    assert!(cause(|devices, _| devices[4].corner.1 = f64::NAN).contains("found NaN"));
    assert!(cause(|devices, _| devices[4].name.push(' ')).contains("no space"));
    assert!(cause(|_, nets| nets[0].source.device.clear()).contains("no such device"));
    assert!(cause(|_, nets| nets[0].source.name.push(',')).contains("without a comma"));
    assert!(cause(|_, nets| nets[0].source.heading = 800.0).contains("expected a heading"));
    assert!(cause(|_, nets| nets[0].source.at.0 = f64::NAN).contains("outside the die"));
    assert!(cause(|_, nets| nets[1].target = nets[0].target.clone()).contains("used twice"));
}

#[test]
fn a_route_too_many_too_few_or_without_a_length_is_a_fault() {
    let (chip, routes) = sample();
    let fault = |routes: &[Vec<Piece>]| chip.gds(routes).unwrap_err().to_string();
    assert_eq!(fault(&routes[..6]), "net out_east: has no route");
    assert_eq!(
        fault(&[&routes[..], &routes[..1]].concat()),
        "the chip has no net 'number 7'"
    );
    let endless = [&[vec![Piece::Straight(f64::INFINITY)]], &routes[1..]].concat();
    assert!(fault(&endless).starts_with("net feed: found"));
}

#[test]
fn a_crossing_has_its_nets_and_its_place() {
    let (chip, routes) = sample();
    let places: Vec<_> = chip
        .crossings(&routes)
        .unwrap()
        .iter()
        .map(|c| (c.nets, c.at.0.round(), c.at.1.round()))
        .collect();
    assert_eq!(places, [([3, 4], 190.0, 100.0)]);
}

#[test]
fn the_objective_decides_the_score() {
    let (chip, routes) = sample();
    let score = |chip: &Chip, measure: usize| {
        let verdict = chip.check(&routes);
        verdict.objective.unwrap() as f64 - verdict.measures[measure].1.unwrap() * 1e6
    };
    assert!((0.0..1.0).contains(&score(&chip, 0)));
    assert!((0.0..1.0).contains(&score(&chip.with_objective(Objective::Total), 1)));
}
