//! One tour with windows: the size, a table whose times include service, and each node's window.
//! A table of costs can begin alike, so only its end tells.

use std::io::{Cursor, Read};

use super::{from_depot, numbers};
use crate::formats::input::{Input, unreadable};
use crate::model::{Costs, Error, Problem, ProblemBuilder, Stop, Window};

/// A longer text is taken for a bare table. Published files are a thousandth of this.
const MOST_BYTES: u64 = 64 << 20;

/// Whether it begins with a size, and a row of so many numbers.
pub(super) fn may_be_one(lines: &[&[u8]]) -> bool {
    let mut rows = lines.iter().filter(|line| !line.starts_with(b"#")).map(|line| numbers(line));
    matches!(
        (rows.next().flatten(), rows.next().flatten()),
        (Some(size), Some(row)) if size == [row.len() as f64]
    )
}

pub(super) fn read(input: &mut Input) -> Result<Option<ProblemBuilder>, Error> {
    let mut text = Vec::new();
    input.text.by_ref().take(MOST_BYTES).read_to_end(&mut text).map_err(unreadable)?;
    let builder = if (text.len() as u64) < MOST_BYTES { parse(&text)? } else { None };
    input.text = Box::new(Cursor::new(text).chain(input.take_text()));
    Ok(builder)
}

fn parse(text: &[u8]) -> Result<Option<ProblemBuilder>, Error> {
    let lines = text.split(|byte| matches!(byte, b'\n' | b'\r'));
    let lines = lines.filter_map(|line| line.split(|&byte| byte == b'#').next());
    let lines: Vec<_> = lines.filter(|line| !line.trim_ascii().is_empty()).collect();
    let size = lines.len() / 2;
    let rows = |lines: &[&[u8]], width: usize| -> Option<Vec<_>> {
        lines.iter().map(|line| numbers(line).filter(|row| row.len() == width)).collect()
    };
    let windows = rows(&lines[size + 1..], 2).filter(|windows| windows.len() == size);
    let Some((windows, table)) = windows.and_then(|it| Some((it, rows(&lines[1..=size], size)?)))
    else {
        return Ok(None);
    };
    for (row, window) in windows.iter().enumerate() {
        let checked = Window::between(window[0], window[1]).check();
        checked.map_err(|error| error.at(format!("the window of node {row}")))?;
    }
    let stops = (1..size).map(|row| Stop::at(row).window(windows[row][0], windows[row][1]));
    let builder = Problem::builder(Costs::from_rows(&table)?).stops(stops);
    Ok(Some(from_depot(builder, [windows[0][0], windows[0][1]], None)))
}
