//! A workbook to fill in: a sheet of stops and one of vehicles, with examples, and one of help.

use std::io::{self, Write};

use rust_xlsxwriter::{Format, Note, Workbook, XlsxError};

use super::roles;

/// A heading, its role, and its cells in the examples.
type Column = (&'static str, &'static str, [&'static str; 3]);

#[rustfmt::skip]
const STOPS: &[Column] = &[
    ("Name", "name", ["Yard", "Mill", "Pump"]),
    ("Lat", "lat", ["47", "47.02", "47.01"]),
    ("Lon", "lon", ["8", "8.01", "8.04"]),
    ("Type", "type", ["Depot", "Delivery", "Delivery"]),
    ("Service (min)", "service", ["", "10", "5"]),
    ("Weight (kg)", "demand", ["", "300", "50"]),
    ("Pallets", "demand", ["", "2", "1"]),
    ("Window", "window", ["", "08:00-12:00; 14:00-17:00", ""]),
    ("Skills", "skills", ["", "chilled", ""]),
    ("Allowed vehicles", "vehicles", ["", "", ""]),
    ("Optional", "optional", ["", "no", "yes"]),
    ("Keep priority", "priority", ["", "", "2"]),
    ("Pickup lat", "pickup_lat", ["", "", "46.99"]),
    ("Pickup lon", "pickup_lon", ["", "", "8.03"]),
    ("Pickup service (min)", "pickup_service", ["", "", "5"]),
    ("Pickup window", "pickup_window", ["", "", "09:00-11:00"]),
    ("After", "after", ["", "", ""]),
    ("Due", "due", ["", "", ""]),
    ("Max late (min)", "max_late", ["", "", ""]),
    ("Release", "release", ["", "", ""]),
    ("Setup (min)", "setup", ["", "", ""]),
    ("One of", "group", ["", "", ""]),
    ("Note", "", ["", "Ring twice", ""]),
];

#[rustfmt::skip]
const VEHICLES: &[Column] = &[
    ("Name", "name", ["Van", "Lorry", ""]),
    ("Driver", "driver", ["", "", ""]),
    ("Count", "count", ["2", "1", ""]),
    ("Start", "start", ["Yard", "Yard", ""]),
    ("End", "end", ["", "", ""]),
    ("Capacity (kg)", "capacity", ["1000", "3500", ""]),
    ("Capacity (pallets)", "capacity", ["6", "14", ""]),
    ("Skills", "skills", ["chilled", "", ""]),
    ("Working hours", "hours", ["07:00-16:00", "06:00-15:00", ""]),
    ("Break (min)", "break", ["30", "45", ""]),
    ("Break window", "break_window", ["11:30-13:00", "11:00-12:30", ""]),
    ("Speed (km/h)", "speed", ["30", "30", ""]),
    ("Reloads", "reload", ["no", "yes", ""]),
    ("Reload time (min)", "reload_service", ["", "20", ""]),
    ("Max stops", "max_stops", ["", "", ""]),
    ("Max duration (h)", "shift", ["", "", ""]),
    ("Max distance (km)", "max_distance", ["", "", ""]),
    ("Cost per km", "cost_per_distance", ["0.45", "0.9", ""]),
    ("Cost per hour", "cost_per_hour", ["18", "24", ""]),
    ("Cost per day", "fixed_cost", ["60", "120", ""]),
];

pub(crate) fn template(out: &mut dyn Write) -> io::Result<()> {
    out.write_all(&workbook().and_then(|mut it| it.save_to_buffer()).map_err(io::Error::other)?)
}

fn workbook() -> Result<Workbook, XlsxError> {
    let (mut workbook, mut lines) = (Workbook::new(), Vec::new());
    // As text, 8-12 stays a window, and 007 a name.
    let (bold, text) = (Format::new().set_bold(), Format::new().set_num_format("@"));
    for (title, columns, roles) in
        [("Stops", STOPS, roles::OF_STOPS), ("Vehicles", VEHICLES, roles::OF_VEHICLES)]
    {
        let sheet = workbook.add_worksheet().set_name(title)?;
        for (&(heading, role, cells), column) in columns.iter().zip(0..) {
            let help = match role {
                "" => "Any other column is copied to the drivers' lists",
                "speed" => {
                    "Turns distances into travel times. With --osm, leave it empty for the roads' own"
                }
                _ => roles::named(roles, role).expect("it is listed").help,
            };
            if role == "name" || role.contains("window") || role == "hours" {
                sheet.set_column_format(column, &text)?;
            }
            sheet.write_string_with_format(0, column, heading, &bold)?;
            sheet.insert_note(0, column, &Note::new(help).add_author_prefix(false))?;
            for (cell, row) in cells.into_iter().zip(1..).filter(|(cell, _)| !cell.is_empty()) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write_number(row, column, number)?,
                    Err(_) => sheet.write_string_with_format(row, column, cell, &text)?,
                };
            }
            lines.push([title, heading, help]);
        }
        sheet.set_freeze_panes(1, 1)?.autofit();
    }
    let sheet = workbook.add_worksheet().set_name("Help")?;
    sheet.write_string(0, 0, "Replace the examples. An empty cell asks nothing, and a column that you do not need can go.")?;
    sheet.write_row_with_format(2, 0, ["Sheet", "Column", "What it says"], &bold)?;
    sheet.write_row_matrix(3, 0, lines)?.set_column_width(1, 24)?.set_column_width(2, 84)?;
    Ok(workbook)
}
