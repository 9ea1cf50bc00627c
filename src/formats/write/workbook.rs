//! The stop lists as a workbook: a sheet for each driver, ready to print, and then a summary.

use std::collections::HashSet;
use std::io::{self, Write};

use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError};

use super::stop_list::{Columns, Entry, unit_suffix};
use crate::model::wording::steers_terminal;
use crate::model::{Amount, Measure, Plan, Unit, Unserved};

const SECONDS_PER_DAY: f64 = 86_400.0;

/// Excel's limits, in UTF-16 code units.
const LONGEST_SHEET_NAME: usize = 31;
const LONGEST_TEXT: usize = 32_767;

/// In pixels.
const WIDEST_COLUMN: u32 = 360;

/// In characters.
const WIDEST_FIGURE: usize = 11;

pub(crate) fn xlsx(plan: &Plan, out: &mut dyn Write) -> io::Result<()> {
    let bytes = workbook(plan).and_then(|mut workbook| workbook.save_to_buffer());
    out.write_all(&bytes.map_err(io::Error::other)?)
}

fn workbook(plan: &Plan) -> Result<Workbook, XlsxError> {
    // Times are written as durations, which show their unit themselves.
    let time = plan.context.unit.filter(|unit| unit.measure() == Measure::Time);
    let unit = if time.is_some() { String::new() } else { unit_suffix(plan) };
    let columns = Columns::all(plan, &unit);

    let mut workbook = Workbook::new();
    // Excel keeps the name "History" for itself.
    let mut taken = HashSet::from(["summary".into(), "history".into()]);
    for (route, rows) in plan.routes.iter().zip(columns.lists(plan)) {
        let sheet = workbook.add_worksheet().set_name(sheet_name(&route.title(), &mut taken))?;
        fill(sheet, &columns.headings, &rows, time)?;
    }
    let (headings, rows) = summary(plan, &unit);
    let sheet = workbook.add_worksheet().set_name("Summary")?;
    fill(sheet, &headings, &rows, time)?;
    sheet.write_string(rows.len() as u32 + 2, 0, plan.verdict())?;
    if !plan.unserved.is_empty() {
        let row =
            |it: &Unserved| vec![Entry::Text(it.name().into()), Entry::Text(it.reason().into())];
        let sheet = workbook.add_worksheet().set_name(sheet_name("Unserved", &mut taken))?;
        fill(
            sheet,
            &["unserved".into(), "reason".into()],
            &Vec::from_iter(plan.unserved.iter().map(row)),
            time,
        )?;
    }
    Ok(workbook)
}

fn summary(plan: &Plan, unit: &str) -> (Vec<String>, Vec<Vec<Entry>>) {
    let mut headings = vec!["vehicle".into(), "stops".into(), format!("cost{unit}")];
    headings.extend(plan.has_loads().then(|| "load".into()));
    headings.extend(plan.context.shows_times().then(|| "done at".into()));
    let rows = plan.routes.iter().map(|route| {
        let name = Entry::Text(route.vehicle.clone());
        let mut row = vec![name, Entry::count(route.stop_count), Entry::Cost(route.cost)];
        row.extend(plan.has_loads().then_some(Entry::Number(route.load)));
        row.extend(
            plan.context.shows_times().then(|| plan.span(route).map(|[_, ends]| ends).into()),
        );
        row
    });
    (headings, rows.collect())
}

fn fill(
    sheet: &mut Worksheet,
    headings: &[String],
    rows: &[Vec<Entry>],
    time: Option<Unit>,
) -> Result<(), XlsxError> {
    let column = |index: usize| u16::try_from(index).unwrap_or(u16::MAX);
    for (index, heading) in headings.iter().enumerate() {
        let is_text = matches!(rows[0][index], Entry::Text(_));
        let side = if is_text { FormatAlign::Left } else { FormatAlign::Right };
        let format = Format::new().set_bold().set_border_bottom(FormatBorder::Thin).set_align(side);
        sheet.write_string_with_format(0, column(index), cut(heading, LONGEST_TEXT), &format)?;
    }
    for (entries, row) in rows.iter().zip(1..) {
        for (index, entry) in entries.iter().enumerate() {
            write(sheet, (row, column(index)), entry, time)?;
        }
    }
    sheet.set_autofit_max_width(WIDEST_COLUMN).autofit();
    // Fitting goes by a number and not by its format, and a column that is too narrow shows ####.
    for (index, (heading, entry)) in headings.iter().zip(&rows[0]).enumerate() {
        if matches!(entry, Entry::Cost(_) | Entry::Time(_)) {
            sheet.set_column_width(column(index), heading.len().max(WIDEST_FIGURE) as f64 + 1.0)?;
        }
    }
    sheet.set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?;
    sheet.set_landscape().set_print_fit_to_pages(1, 0).set_print_gridlines(true);
    sheet.set_header("&L&A&RPage &P of &N");
    Ok(())
}

fn write(
    sheet: &mut Worksheet,
    (row, column): (u32, u16),
    entry: &Entry,
    time: Option<Unit>,
) -> Result<(), XlsxError> {
    let (number, pattern) = match (entry, time) {
        // With the format for text, a name stays text even when somebody edits its cell.
        (Entry::Text(text), _) => {
            let format = Format::new().set_num_format("@");
            sheet.write_string_with_format(row, column, cut(text, LONGEST_TEXT), &format)?;
            return Ok(());
        }
        (Entry::Cost(cost), Some(unit)) => {
            (cost.to_f64() * unit.size() / SECONDS_PER_DAY, "[h]:mm:ss".into())
        }
        (Entry::Cost(Amount::Real(cost)), None) => (*cost, "0.00".into()),
        (Entry::Cost(number) | Entry::Number(number), _) => (number.to_f64(), "General".into()),
        (Entry::Time(clock), _) => {
            let days = clock.since_midnight().as_secs_f64() / SECONDS_PER_DAY;
            (
                days,
                if clock.day() == 0 {
                    "hh:mm".into()
                } else {
                    format!("hh:mm\"+{}\"", clock.day())
                },
            )
        }
    };
    sheet.write_number_with_format(row, column, number, &Format::new().set_num_format(pattern))?;
    Ok(())
}

/// As near to `title` as Excel allows, and unlike those that are `taken` in any case.
fn sheet_name(title: &str, taken: &mut HashSet<String>) -> String {
    let is_barred = |it: char| r"[]:*?/\'".contains(it) || steers_terminal(it) || it >= '\u{fffe}';
    let allowed = title.replace(is_barred, " ");
    let allowed = if allowed.trim().is_empty() { "Vehicle" } else { allowed.trim() };
    let endings = std::iter::once(String::new()).chain((2..).map(|number| format!(" ({number})")));
    let mut names = endings
        .map(|ending| format!("{}{ending}", cut(allowed, LONGEST_SHEET_NAME - ending.len())));
    names.find(|name| taken.insert(name.to_lowercase())).expect("the numbers do not end")
}

/// The longest start of `text` that takes at most `length` UTF-16 code units.
fn cut(text: &str, length: usize) -> &str {
    let mut used = 0;
    let beyond = text.char_indices().find(|(_, character)| {
        used += character.len_utf16();
        used > length
    });
    beyond.map_or(text, |(end, _)| &text[..end])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_vehicle_gets_a_sheet_name_of_its_own() {
        let (long, mut taken) = ("x".repeat(40), HashSet::new());
        let names = ["a/b", "A:B", "'?'", &long, &long].map(|title| sheet_name(title, &mut taken));
        let cut_short = format!("{} (2)", &long[..27]);
        assert_eq!(names, ["a b", "A B (2)", "Vehicle", &long[..31], &cut_short]);
    }
}
