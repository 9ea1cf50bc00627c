use super::{kernels, plain};
use crate::model::{Cost, FORBIDDEN};

#[test]
fn kernels_agree_with_their_plain_forms() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let (size, spread, gaps) = (rng.usize(1..300), [30, 9000][rng.usize(..2)], rng.u8(1..9));
        let mut cell = |_| if rng.u8(..8) < gaps { FORBIDDEN } else { rng.i64(0..spread) };
        let row: Vec<Cost> = (0..size).map(&mut cell).collect();
        let column_duals: Vec<Cost> = (0..size).map(|_| rng.i64(-5..20)).collect();

        let (first, count, mut found) = (rng.usize(..size), rng.usize(1..30), Vec::new());
        kernels::cheapest(&row, &column_duals, first, count, &mut found);
        assert_eq!(found, plain::cheapest(&row, &column_duals, first, count));

        let mut columns = Vec::new();
        kernels::below_limits(&row, &column_duals, &mut columns);
        assert_eq!(columns, plain::below_limits(&row, &column_duals));

        kernels::sums_below(&row, &column_duals, 25, &mut columns);
        assert_eq!(columns, plain::sums_below(&row, &column_duals, 25));

        let [mut ours, mut expected] = [row.clone(), row.clone()];
        kernels::reduce(&mut ours, 2, 7, &column_duals);
        plain::reduce(&mut expected, 2, 7, &column_duals);
        assert_eq!(ours, expected);

        let [mut ours, mut expected] = [column_duals.clone(), column_duals.clone()];
        kernels::lower_minima(&mut ours, &row, -3);
        plain::lower_minima(&mut expected, &row, -3);
        assert_eq!(ours, expected);

        let narrow = [(); 2].map(|()| Vec::from_iter((0..size).map(|_| rng.u16(..200))));
        let ([direct, onward], leg) = (narrow, rng.u16(..200));
        let undercut = kernels::first_undercut(&direct, leg, &onward);
        assert_eq!(undercut, plain::first_undercut(&direct, leg, &onward));

        let [mut ours, mut expected] = [direct.clone(), direct];
        kernels::shorten_through(leg, &onward, &mut ours);
        plain::shorten_through(leg, &onward, &mut expected);
        assert_eq!(ours, expected);
    }
}
