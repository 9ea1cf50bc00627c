//! One table, as people save and type it.

use encoding_rs::{SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

use super::{check, read_with, reads, refuses};

const CLEAN: &str = ",yard,Mühle,Café\nyard,0,4,1200\nMühle,6,0,2.5\nCafé,5,3,0\n";
const MEANT: &str = "yard Mühle Café | 0 4 1200 | 6 0 2.5 | 5 3 0";

#[test]
fn byte_order_marks_and_utf_16() {
    let marked = format!("\u{feff}{CLEAN}");
    reads(&marked, MEANT, "");
    for text in [CLEAN, &marked, &marked.replace(',', "\t")] {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            reads(text.encode_utf16().flat_map(bytes).collect::<Vec<_>>(), MEANT, "");
        }
    }
}

#[test]
fn code_pages() {
    reads(WINDOWS_1252.encode(CLEAN).0, MEANT, "read as windows-1252");
    for (encoding, names) in
        [(WINDOWS_1251, ["Мельница", "Школа"]), (SHIFT_JIS, ["みなと倉庫", "中央えき"])]
    {
        let renamed = |text: &str| text.replace("Mühle", names[0]).replace("Café", names[1]);
        reads(encoding.encode(&renamed(CLEAN)).0, &renamed(MEANT), encoding.name());
    }
}

#[test]
fn line_ends() {
    for end in ["\r\n", "\r", "\r\r\n"] {
        reads(CLEAN.replace('\n', end), MEANT, "");
    }
    reads(CLEAN.trim_end(), MEANT, "");
}

#[test]
fn separators_and_sep_lines() {
    for separator in ["\t", ";", "|", " ", "   "] {
        reads(CLEAN.replace(',', separator), MEANT, "");
    }
    reads(format!("sep=;\r\n{}", CLEAN.replace(',', ";")), MEANT, "");
    refuses("sep=;\n0;1\n2;0\n3;x;y", "line");
}

#[test]
fn decimal_commas() {
    for separator in [";", "\t", " "] {
        reads(CLEAN.replace(',', separator).replace('.', ","), MEANT, "commas are read as decimal");
    }
    reads(CLEAN.replace("2.5", "\"2,5\""), MEANT, "commas are read as decimal");
    refuses(CLEAN.replace("2.5", "2,5"), "line 3, column 5: the row has 4 costs");
}

#[test]
fn thousands_separators() {
    reads(CLEAN.replace("1200", "\"1,200\""), MEANT, "'1,200' is read as thousands");
    for spelling in ["1 200", "1\u{a0}200", "1'200", "\"1,200.00\"", "1.2E+03"] {
        reads(CLEAN.replace("1200", spelling), MEANT, "");
    }
    let german = CLEAN.replace(',', ";").replace('.', ",").replace("1200", "1.200");
    reads(german, MEANT, "commas are read as decimal");
}

#[test]
fn a_mark_that_may_be_either_asks_for_a_flag() {
    for (text, with_comma, with_point) in
        [("0\t1,200\n7\t0", 1.2, 1200.0), ("0;1.200\n7;0", 1200.0, 1.2)]
    {
        refuses(text, "line 1, column 2: '1");
        refuses(text, "may have decimals or thousands; say which with --decimal");
        for (is_comma, cost) in [(true, with_comma), (false, with_point)] {
            check(
                read_with(text, |it| it.decimal_comma(is_comma)),
                &format!("0 1 | 0 {cost} | 7 0"),
                "",
                text,
            );
        }
    }
    reads("0,1.234\n7.125,0", "0 1 | 0 1.234 | 7.125 0", "");
}

#[test]
fn durations_and_units() {
    reads("0:00,1:30\n0:05,0:00", "0 1 | 0 90 | 5 0", "read as h:mm, in minutes");
    reads("0:00:00,1:30:00\n0:05:30,0:00:00", "0 1 | 0 90 | 5.5 0", "in minutes");
    reads("0,1 h 5 min\n12 min,0", "0 1 | 0 65 | 12 0", "");
    reads("0,1.2 km\n800 m,0", "0 1 | 0 1.2 | 0.8 0", "");
    refuses("0,5m\n7m,0", "'5m' may be minutes or metres; say which with --unit");
    refuses("0,5 min\n7 km,0", "'7 km' is a length");
}

#[test]
fn titles_and_footers() {
    for title in ["Travel times", "Travel times,,,", "Round 4, May 2026", "Version,3", "# by car"] {
        reads(format!("{title}\n\n{CLEAN}"), MEANT, "skipped 1 row above the table");
        reads(
            format!("{title}\n0,4,9\n6,0,2\n5,3,0"),
            "0 1 2 | 0 4 9 | 6 0 2 | 5 3 0",
            "skipped 1 row",
        );
    }
    reads(format!("{CLEAN}\nSource: our survey\n"), MEANT, "skipped 1 row below the table");
}

#[test]
fn empty_rows_and_columns() {
    let each_line = |change: fn(&str) -> String| CLEAN.lines().map(change).collect::<String>();
    reads(each_line(|line| format!("\n{line}\n,,,\n")), MEANT, "");
    reads(each_line(|line| format!(",,{line},,\n")), MEANT, "");
    reads(CLEAN.replace(',', ",,"), MEANT, "");
    reads(",0,,4,\n\n,6,,0,\n", "0 1 | 0 4 | 6 0", "");
}

#[test]
fn stray_spaces_and_quotes() {
    reads(CLEAN.replace(',', " ,\u{a0} ").replace('\n', " \t\n  "), MEANT, "");
    reads(
        CLEAN.lines().map(|it| format!("\"{}\"\n", it.replace(',', "\", \""))).collect::<String>(),
        MEANT,
        "",
    );
}

#[test]
fn diagonals() {
    for mark in ["", "-", "x", "X", "—", "NA", "inf", "-1", "9999"] {
        reads(CLEAN.replace(",0", &format!(",{mark}")), MEANT, "");
        reads(format!("{mark},4,9\n6,{mark},2\n5,3,{mark}"), "0 1 2 | 0 4 9 | 6 0 2 | 5 3 0", "");
    }
    reads("  a b c\na   4 9\nb 6   2\nc 5 3", "a b c | 0 4 9 | 6 0 2 | 5 3 0", "");
}

#[test]
fn no_way() {
    let meant = MEANT.replace("1200", "inf");
    for word in ["inf", "Inf", "Infinity", "∞"] {
        reads(CLEAN.replace("1200", word), &meant, "");
    }
    for word in ["", "NA", "N/A", "#N/A", "nan", "-", "x"] {
        reads(CLEAN.replace("1200", word), &meant, "1 empty cell is read as no way");
    }
}

#[test]
fn names_stay_text() {
    let table = |names: [&str; 3]| {
        format!(",{}\n{},0,4,9\n{},6,0,2\n{},5,3,0", names.join(","), names[0], names[1], names[2])
    };
    for (written, meant) in [
        (["007", "1e5", "\"Smith, J.\""], "007 1e5 Smith, J."),
        (["007", "7", "7.0"], "007 7 7.0"),
        (["NA", "inf", "x"], "NA inf x"),
        (["'=1+1", "=\"007\"", "'s-Hertogenbosch"], "=1+1 007 's-Hertogenbosch"),
        (["a", "A", "1:30"], "a A 1:30"),
    ] {
        reads(table(written), &format!("{meant} | 0 4 9 | 6 0 2 | 5 3 0"), "");
    }
}

#[test]
fn all_guesses_share_one_line() {
    let text =
        format!("Fahrzeiten\n{}", CLEAN.replace(',', ";").replace('.', ",").replace("1200", ""));
    let note = "the text is not UTF-8, and is read as windows-1252 (else save it as UTF-8); \
                skipped 1 row above the table; \
                commas are read as decimal (else --decimal point); 1 empty cell is read as no way";
    reads(WINDOWS_1252.encode(&text).0, &MEANT.replace("1200", "inf"), note);
}

#[test]
fn a_list_of_arcs_may_end_in_its_sum() {
    let arcs = "from,to,cost\na,Total,4\nTotal,a,6\n";
    reads(arcs, "a Total | 0 4 | 6 0", "");
    reads(format!("{arcs}Total,,10"), "a Total | 0 4 | 6 0", "skipped the row of sums");
}

#[test]
fn phone_numbers_do_not_hide_the_separator() {
    let places = "name,x,y,phone\na,0,0,+44 20 7946 0100\nb,3,4,+44 20 7946 0101\n";
    for separator in [",", ";", "\t", "|"] {
        reads(places.replace(',', separator), "a b | 0 5 | 5 0", "straight lines");
    }
}

#[test]
fn numbers_as_names_may_come_as_floats() {
    reads("id,1.0,2.0,3.0\n1,0,4,9\n2,6,0,2\n3,5,3,0", "1 2 3 | 0 4 9 | 6 0 2 | 5 3 0", "");
    reads("from,to,cost\n1,2.0,4\n2,1.0,6", "1 2.0 | 0 4 | 6 0", "read as one location");
}

#[test]
fn full_width_digits() {
    reads(CLEAN.replace("1200", "１２００").replace("2.5", "２．５"), MEANT, "");
}

#[test]
fn aligned_columns_may_have_spaces_in_their_names() {
    let table = "           Mill Lane  yard\nMill Lane  0          4\nyard       5          0\n";
    reads(table, "Mill Lane yard | 0 4 | 5 0", "");
}
