//! Files as people save and type them give the same result as clean ones.

use crate::support::{Folder, SAMPLES};

fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        marked.encode_utf16().flat_map(bytes).collect()
    };
    let decimal = |word: &str| match word.trim_end().parse::<i64>() {
        Ok(number) => format!("{number}.0{}", &word[word.trim_end().len()..]),
        Err(_) => word.to_owned(),
    };
    let with_decimals: String = text.split_inclusive([' ', '\n']).map(decimal).collect();
    let other_case = [
        "grid", "loss", "num net", "NumNet", "NET", "PATH", "Net", "Dogleg", "density",
    ];
    let other_case = other_case.iter().fold(text.to_owned(), |text, keyword| {
        let flip = |c: char| {
            if c.is_uppercase() {
                c.to_ascii_lowercase()
            } else {
                c.to_ascii_uppercase()
            }
        };
        text.replace(keyword, &keyword.chars().map(flip).collect::<String>())
    });
    vec![
        ("byte-order mark", format!("\u{feff}{text}").into()),
        ("UTF-16LE", utf16(u16::to_le_bytes)),
        ("UTF-16BE", utf16(u16::to_be_bytes)),
        (
            "Big5 comment",
            [b"// \xb4\xfa\xb8\xd5\n", text.as_bytes()].concat(),
        ),
        ("CR", text.replace('\n', "\r").into()),
        ("tabs", text.replace(' ', "\t").into()),
        ("non-breaking spaces", text.replace(' ', "\u{a0}").into()),
        ("blank lines", text.replace('\n', " \n\n  ").into()),
        ("no last newline", text.trim_end().into()),
        (
            "comments",
            format!("# 1 2\n{}", text.replace('\n', " // 3\n")).into(),
        ),
        ("title", format!("Assignment 3, case 1\n{text}").into()),
        ("decimals", with_decimals.into()),
        ("letter case", other_case.into()),
    ]
}

#[test]
fn every_variant_of_an_instance_or_a_solution_scores_the_same() {
    let folder = Folder::new();
    for sample in SAMPLES {
        folder.run(&format!("{} out", sample.file)).exits(0);
        let pairs = variants(sample.text)
            .into_iter()
            .zip(variants(&folder.read("out")));
        for ((name, instance), (_, solution)) in pairs {
            folder.write("variant.in", instance);
            folder.write("variant.out", solution);
            let run = folder.run("check variant.in variant.out --json").exits(0);
            assert_eq!(
                run.json()["objective"],
                sample.optimum,
                "{} with {name}",
                sample.file
            );
        }
    }
}

#[test]
fn what_is_no_instance_is_refused_with_file_and_cause() {
    let folder = Folder::new();
    for (contents, cause) in [
        (
            "",
            "line 1: found the end of the file, expected the first line of an instance",
        ),
        (
            "\n\ngird 5 5\n",
            "line 3: found 'gird 5 5', expected the first line of an instance",
        ),
        ("PK\u{3}\u{4}\0\0\u{8}\u{8}", "found binary data"),
    ] {
        folder.write("in", contents);
        folder
            .run("in out")
            .exits(2)
            .says(&format!("error: in: {cause}"));
    }
}
