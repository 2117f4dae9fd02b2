//! The list of enrolled students, as a spreadsheet exports it.

use encoding_rs::Encoding;

/// The words of which a heading over the ids is made.
const HEADING_WORDS: [&str; 21] = [
    "id",
    "ids",
    "sid",
    "uid",
    "netid",
    "student",
    "students",
    "studentid",
    "user",
    "userid",
    "username",
    "login",
    "name",
    "number",
    "no",
    "email",
    "router",
    "學號",
    "学号",
    "学籍番号",
    "학번",
];

/// The first column of a CSV file. Ids stay bytes, since the file's code page is unknown.
pub struct Roster(pub(super) Vec<Vec<u8>>);

impl Roster {
    pub fn parse(file: &[u8]) -> Result<Self, csv::Error> {
        let decoded = Encoding::for_bom(file).map(|(encoding, _)| encoding.decode(file).0);
        let file = decoded.as_deref().map_or(file, str::as_bytes);
        let delimiter = file.iter().find(|byte| b",;\t".contains(byte));
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .trim(csv::Trim::All)
            .delimiter(*delimiter.unwrap_or(&b','))
            .from_reader(file);
        let mut rows = reader.byte_records().collect::<Result<Vec<_>, _>>()?;
        rows.retain(|row| row.get(0).is_some_and(|id| !id.is_empty()));
        let mut ids: Vec<_> = rows.iter().map(|row| row[0].to_vec()).collect();
        if let Some(first) = rows.first()
            && (first.iter().take(2).any(is_heading) || only_the_first_lacks_digits(&ids))
        {
            ids.remove(0);
        }
        Ok(Self(ids))
    }
}

fn is_heading(cell: &[u8]) -> bool {
    let text = String::from_utf8_lossy(cell).to_lowercase();
    let mut words = text
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty());
    let is_known = |word| HEADING_WORDS.contains(&word);
    words.next().is_some_and(is_known) && words.all(is_known)
}

/// Tells a heading in any language, where ids are student numbers. Taking a student for one would
/// lose a row, so it needs a few ids to go by.
fn only_the_first_lacks_digits(ids: &[Vec<u8>]) -> bool {
    const FEWEST_DIGITS: usize = 4;
    let digits = |id: &Vec<u8>| id.iter().filter(|byte| byte.is_ascii_digit()).count();
    ids.len() > 2 && digits(&ids[0]) == 0 && ids[1..].iter().all(|id| digits(id) >= FEWEST_DIGITS)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ids(file: impl AsRef<[u8]>) -> String {
        String::from_utf8(Roster::parse(file.as_ref()).unwrap().0.join(&b' ')).unwrap()
    }

    #[test]
    fn a_heading_is_no_student_and_a_student_no_heading() {
        assert_eq!(
            ids("\u{feff}Student ID,Name\r\nada,\"L, A\"\r\n,\r\n ben \r\n"),
            "ada ben"
        );
        assert_eq!(ids("Matrikel;Vorname\n1234;A, B\n5678;C\n"), "1234 5678");
        assert_eq!(ids("Kennung\tName\nada\tA\n"), "ada");
        assert_eq!(ids("ada\nben\n"), "ada ben");
        assert_eq!(
            ids("student1\nstudent2\nno-show\n"),
            "student1 student2 no-show"
        );
    }

    #[test]
    fn a_spreadsheets_utf_16_is_read() {
        let units = "\u{feff}id\tname\nÅsa\tx\n".encode_utf16();
        assert_eq!(
            ids(units.flat_map(u16::to_le_bytes).collect::<Vec<_>>()),
            "Åsa"
        );
    }
}
