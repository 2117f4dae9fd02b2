//! A solution file as one block of segments after another, before any rule is applied.

use crate::text::{InputError, Line, Lines, Token};

pub(super) type Point = (i32, i32);

#[derive(Clone, Copy, Debug)]
pub(super) struct Segment {
    pub from: Point,
    pub to: Point,
    pub line: usize,
}

/// One net's entry: `id k`, then its segments.
#[derive(Debug)]
pub(super) struct Block {
    pub id: i64,
    pub stated_count: usize,
    pub line: usize,
    pub segments: Vec<Segment>,
}

/// What tells where a block ends.
#[derive(Clone, Copy, Debug)]
pub(super) enum Layout {
    /// Its stated count, wherever the lines break. This is the rule.
    Counted,
    /// The next line of two numbers. This keeps its place after a wrong count.
    Lined,
}

/// Hands each block to `visit`, up to the first that can't be read.
pub(super) fn for_each_block(
    text: &str,
    layout: Layout,
    visit: impl FnMut(Block),
) -> Result<(), InputError> {
    let lines = Lines::from_header(text, |line| line.is_numbers(2));
    match layout {
        Layout::Counted => read_counted(lines, visit),
        Layout::Lined => read_lined(lines, visit),
    }
}

fn read_counted(mut lines: Lines, mut visit: impl FnMut(Block)) -> Result<(), InputError> {
    let Some(line) = lines.next() else {
        return Ok(());
    };
    let mut stream = Stream { line, lines };
    while let Ok(id) = stream.next("a net's id") {
        let mut block = open_block(id, |expected| stream.next(expected))?;
        for _ in 0..block.stated_count {
            let plain = stream
                .line
                .is_empty()
                .then(|| plain_segment(&mut stream.lines));
            block.segments.push(match plain.flatten() {
                Some(segment) => segment,
                None => read_segment(|expected| stream.next(expected))?,
            });
        }
        visit(block);
    }
    Ok(())
}

/// Tokens across lines.
struct Stream<'a> {
    line: Line<'a>,
    lines: Lines<'a>,
}

impl<'a> Stream<'a> {
    fn next(&mut self, expected: &str) -> Result<Token<'a>, InputError> {
        if self.line.is_empty() {
            self.line = self.lines.require(expected)?;
        }
        self.line.require(expected)
    }
}

fn read_lined(mut lines: Lines, mut visit: impl FnMut(Block)) -> Result<(), InputError> {
    let is_opening = |line: Line| line.is_numbers(2);
    while let Some(mut line) = lines.next() {
        if !is_opening(line) {
            return Err(line.unexpected("a net's id and its number of segments"));
        }
        let id = line.require("a net's id")?;
        let mut block = open_block(id, |expected| line.require(expected))?;
        loop {
            block
                .segments
                .extend(std::iter::from_fn(|| plain_segment(&mut lines)));
            let Some(mut line) = lines.peek().filter(|&line| !is_opening(line)) else {
                break;
            };
            lines.next();
            if !line.is_numbers(4) {
                let id = block.id;
                return Err(line.unexpected(format_args!("a segment of net {id}: x1 y1 x2 y2")));
            }
            let segment = read_segment(|expected| line.require(expected))?;
            block.segments.push(segment);
        }
        visit(block);
    }
    Ok(())
}

fn open_block<'a>(
    id: Token,
    mut next: impl FnMut(&str) -> Result<Token<'a>, InputError>,
) -> Result<Block, InputError> {
    const COUNT: &str = "the net's number of segments";
    Ok(Block {
        id: id.integer("a net's id", i64::MIN..=i64::MAX)?,
        stated_count: next(COUNT)?.integer(COUNT, 0..=u32::MAX)? as usize,
        line: id.line,
        segments: Vec::new(),
    })
}

fn plain_segment(lines: &mut Lines) -> Option<Segment> {
    let ([x1, y1, x2, y2], line) = lines.plain_numbers()?;
    let (from, to) = ((x1, y1), (x2, y2));
    Some(Segment { from, to, line })
}

fn read_segment<'a>(
    mut next: impl FnMut(&str) -> Result<Token<'a>, InputError>,
) -> Result<Segment, InputError> {
    const WHAT: &str = "a segment's coordinate";
    let [x1, y1, x2, y2] = [next(WHAT)?, next(WHAT)?, next(WHAT)?, next(WHAT)?];
    let coordinate = |token: Token| token.integer(WHAT, i32::MIN..=i32::MAX);
    Ok(Segment {
        from: (coordinate(x1)?, coordinate(y1)?),
        to: (coordinate(x2)?, coordinate(y2)?),
        line: x1.line,
    })
}
