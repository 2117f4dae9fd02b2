//! Times the two vector kernels: `cargo bench --bench kernels`.

use std::time::{Duration, Instant};

fn time(name: &str, work: &mut dyn FnMut()) {
    let (begun, mut times) = (Instant::now(), Vec::new());
    while times.len() < 5 || begun.elapsed() < Duration::from_secs(1) {
        let repetition = Instant::now();
        work();
        times.push(repetition.elapsed());
    }
    times.sort_unstable();
    println!(
        "{name:<30} median {:>9.2?}  fastest {:>9.2?}",
        times[times.len() / 2],
        times[0]
    );
}

fn main() {
    picopt::kernels::pricing(&time);
    picopt::kernels::rerouting(&time);
}
