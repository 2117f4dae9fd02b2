use super::*;

fn tokens(text: &str) -> Vec<(usize, &str)> {
    let tokens = Lines::new(text).flatten();
    tokens.map(|token| (token.line, token.text)).collect()
}

fn integer(text: &str) -> Result<i64, String> {
    let value = Token { text, line: 7 }.integer("the width", -20_000..=20_000);
    value.map_err(|error| error.to_string())
}

#[test]
fn every_encoding_gives_the_same_text() {
    let text = "grid 5\u{a0}5 # café";
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        let units = mark.encode_utf16().chain(text.encode_utf16());
        units.flat_map(bytes).collect()
    };
    for bytes in [
        text.into(),
        format!("\u{feff}{text}").into(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        utf16("", u16::to_be_bytes),
        b"grid 5\xa05 # caf\xe9".into(),
        b"grid 5\xc2\xa05 # caf\xe9".into(),
    ] {
        assert_eq!(decode(&bytes).unwrap(), text, "{bytes:?}");
    }
}

#[test]
fn binary_data_is_refused() {
    let error = decode(b"\x7fELF\x02\x01\x01\0\0\0\0\0").unwrap_err();
    assert!(error.message.contains("binary"), "{error}");
}

#[test]
fn lines_keep_their_numbers_under_every_line_ending() {
    for ending in ["\n", "\r\n", "\r", "\r\r\n"] {
        let text = ["a\t1", "", " // note", "\u{a0}b 2# note"].join(ending);
        assert_eq!(tokens(&text), [(1, "a"), (1, "1"), (4, "b"), (4, "2")]);
    }
}

#[test]
fn punctuation_splits_tokens_but_not_names() {
    let mut line = Lines::new("net bus#3(a) (1,H);# note").next().unwrap();
    line.keyword("NET").unwrap();
    assert_eq!(line.name("a name").unwrap().text, "bus#3(a)");
    let rest: Vec<_> = line.into_iter().map(|token| token.text).collect();
    assert_eq!(rest, ["(", "1", ",", "H", ")", ";"]);
}

#[test]
fn the_shortcut_for_plain_lines_reads_what_the_tokens_would() {
    let mut rng = fastrand::Rng::with_seed(1);
    let pieces = [
        "7",
        "20",
        "2147483647",
        " ",
        " ",
        "\t",
        "\n",
        "\r",
        "#",
        ".",
        "-",
    ];
    let mut taken = 0;
    for _ in 0..20_000 {
        let text: String = (0..rng.u8(..8))
            .map(|_| pieces[rng.usize(..pieces.len())])
            .chain(["\n"])
            .collect();
        let (mut quick, mut slow) = (Lines::new(&text), Lines::new(&text));
        if let Some((numbers, number)) = quick.plain_numbers::<2>() {
            let line = slow.next().unwrap();
            let tokens = line
                .into_iter()
                .map(|token| token.integer("", 0..=i32::MAX).unwrap());
            assert_eq!((numbers.to_vec(), number), (tokens.collect(), line.number));
            taken += 1;
        }
        assert!(quick.flatten().eq(slow.flatten()), "{text:?}");
    }
    assert!(taken > 100);
}

#[test]
fn a_title_is_skipped_but_numbers_are_not() {
    let first = |text| {
        let lines = Lines::from_header(text, |line| line.is_numbers(1));
        lines.peek().unwrap().number
    };
    assert_eq!(first("Case 3\n\n8\n"), 3);
    assert_eq!(first("3 4\n8\n"), 1);
    assert_eq!(first("Case 3\n8 9\n"), 1);
}

#[test]
fn whole_numbers_may_be_spelled_as_decimals() {
    for text in [
        "10",
        "+10",
        "010",
        "10.",
        "10.0",
        "1e1",
        "1.000e+01",
        "100e-1",
    ] {
        assert_eq!(integer(text), Ok(10), "{text}");
    }
    assert_eq!(integer("\u{2212}10.00"), Ok(-10));
    assert_eq!(integer("0.000"), Ok(0));
}

#[test]
fn other_numbers_are_refused_with_the_reason() {
    for (text, reason) in [
        ("ten", ", a whole number"),
        ("1.5", ", a whole number"),
        ("1.0000000000000000001", ", a whole number"),
        ("20001", ", from -20000 to 20000"),
        ("1e99", ", from -20000 to 20000"),
        ("99999999999999999999", ", from -20000 to 20000"),
        (
            "10.000",
            " without a point, which could mark decimals or thousands",
        ),
    ] {
        let expected = format!("line 7: found '{text}', expected the width{reason}");
        assert_eq!(integer(text), Err(expected));
    }
}

#[test]
fn a_fault_spells_out_control_characters() {
    let fault = Fault::new("bad\n").on_line(2).of_net("\u{1b}[0m");
    assert_eq!(fault.to_string(), r"line 2: net \u{1b}[0m: bad\n");
}
