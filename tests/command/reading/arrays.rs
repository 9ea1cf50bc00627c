//! NumPy files and bare JSON lists.

use super::{reads, refuses};

const MEANT: &str = "0 1 2 | 0 4 9 | 6 0 2 | 5 3 0";
const BY_ROWS: [u8; 9] = [0, 4, 9, 6, 0, 2, 5, 3, 0];
const BY_COLUMNS: [u8; 9] = [0, 6, 5, 4, 0, 3, 9, 2, 0];

pub(super) fn npy(descr: &str, fortran_order: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header =
        format!("{{'descr': {descr}, 'fortran_order': {fortran_order}, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data]
        .concat()
}

#[test]
fn every_usual_type_in_either_order() {
    for kind in ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f4", "f8"] {
        for (order, cells) in [("False", BY_ROWS), ("True", BY_COLUMNS)] {
            for end in ['<', '>'] {
                let encode = |cell: u8| {
                    let mut bytes = match kind {
                        "f4" => f32::from(cell).to_le_bytes().to_vec(),
                        "f8" => f64::from(cell).to_le_bytes().to_vec(),
                        _ => u64::from(cell).to_le_bytes()[..kind[1..].parse().unwrap()].to_vec(),
                    };
                    if end == '>' {
                        bytes.reverse();
                    }
                    bytes
                };
                reads(
                    npy(&format!("'{end}{kind}'"), order, "(3, 3)", &cells.map(encode).concat()),
                    MEANT,
                    "",
                );
            }
        }
    }
}

#[test]
fn a_large_array_by_columns_widens_and_turns_round() {
    let (size, cost) = (150, |from: u32, to: u32| if from == to { 0 } else { 500 * to + from });
    let data: Vec<u8> =
        (0..size * size).flat_map(|at| cost(at % size, at / size).to_le_bytes()).collect();
    let problem = super::read_with(npy("'<u4'", "True", "(150, 150)", &data), |it| it).unwrap();
    for (from, to) in (0..size * size).map(|at| (at / size, at % size)) {
        assert_eq!(problem.cost(from as usize, to as usize), f64::from(cost(from, to)));
    }
}

#[test]
fn infinity_and_nan_are_no_way() {
    let cells =
        [f32::NAN, 0.1, f32::INFINITY, 6.0, 0.0, f32::NAN, 5.0, 3.0, 0.0].map(f32::to_le_bytes);
    let meant = "0 1 2 | 0 0.1 inf | 6 0 inf | 5 3 0";
    reads(npy("'<f4'", "False", "(3, 3)", &cells.concat()), meant, "1 NaN is read as no way");
}

#[test]
fn bad_arrays_say_why() {
    for (file, message) in [
        (
            npy("'|u1'", "False", "(3, 3)", &BY_ROWS[..8]),
            "claims 3 by 3 costs, but the file holds fewer",
        ),
        (npy("'|u1'", "False", "(9,)", &BY_ROWS), "not square: its shape is (9)"),
        (npy("'|u1'", "False", "(0, 0)", &[]), "not square"),
        (npy("'|O'", "False", "(3, 3)", &BY_ROWS), "type '|O' is neither integer nor float"),
        (npy("[('a', '<i4')]", "False", "(3, 3)", &BY_ROWS), "neither integer nor float"),
        (npy("'|i1'", "True", "(2, 2)", &[0, 255, 1, 0]), "costs[1][0]: the cost -1 is negative"),
        (npy("'|u1'", "Maybe", "(3, 3)", &BY_ROWS), "header of the NumPy file is damaged"),
        (b"\x93NUMPY\x02\x00\xff\xff\xff\xff{".to_vec(), "damaged or cut short"),
    ] {
        refuses(file, message);
    }
}

#[test]
fn a_bare_list_of_rows_is_a_table() {
    reads("[[0, 4, 9], [6, 0, 2], [5, 3, 0]]", MEANT, "");
    reads("[[null, null], [1.5, 0]]", "0 1 | 0 inf | 1.5 0", "");
    refuses("[[0, 4], [6]]", "[1]: the row has 1 cost, but the first row has 2");
    refuses("[[0, 4], [\"6\", 0]]", "[1][0]: expected a number");
    refuses("[[0, 4, 9], [6, 0, 2]]", "not square");
    refuses("[[0, NaN], [6, 0]]", "write null for a forbidden arc");
    refuses(r#"[{"b": 0, "a": 4}, {"b": 6, "a": 0}]"#, "neither places nor arcs");
    refuses("[]", "no table of costs");
}
