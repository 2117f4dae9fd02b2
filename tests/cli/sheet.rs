//! Reads the CSV that `grade` and `gradebook` write.

/// The cells under `heading`.
#[track_caller]
pub fn csv_column(sheet: &str, heading: &str) -> Vec<String> {
    let mut reader = csv::Reader::from_reader(sheet.as_bytes());
    let place = reader
        .headers()
        .unwrap()
        .iter()
        .position(|it| it == heading);
    let place = place.unwrap_or_else(|| panic!("no column {heading:?} in\n{sheet}"));
    let rows = reader.records();
    rows.map(|row| row.unwrap()[place].to_owned()).collect()
}
