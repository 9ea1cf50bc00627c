use fastrand::Rng;

use super::*;
use crate::model::{Distance, Points};
use crate::testing::{is_confirmed, random_fleet, unlimited};
use crate::{Costs, Problem};

/// The checker prices every arc, so it confirms the bound and no more only if the tree is exact.
#[test]
fn the_bound_is_just_what_pricing_every_arc_gives() {
    let mut rng = Rng::with_seed(41);
    for (case, distance) in [
        Distance::Euclidean,
        Distance::EuclideanRoundedUp,
        Distance::Manhattan,
        Distance::Maximum,
        Distance::PseudoEuclidean,
        Distance::GreatCircle,
    ]
    .into_iter()
    .enumerate()
    {
        let spread = [20, 5000][case % 2];
        let mut point = |_| {
            let at = [(); 3].map(|()| f64::from(rng.i32(1..spread)));
            let length = at.iter().map(|it| it * it).sum::<f64>().sqrt();
            if distance == Distance::GreatCircle { at.map(|it| 6e6 * it / length) } else { at }
        };
        let points = Points::new((0..1510).map(&mut point).collect(), distance, case != 2);
        let builder = Problem::builder(Costs::from_points(points, false).unwrap());
        let builder = match case % 3 {
            0 => builder.auto_vehicles().fixed_cost(3.0),
            1 => builder.fleet(random_fleet(&mut rng, 4, 6)).service(2.0),
            _ => builder,
        };
        let problem = builder.build().unwrap();
        let network = Network::new(&problem);
        let [flat, raised] =
            [1, 60].map(|steps| ascend(&network, steps, None, &unlimited()).unwrap());
        assert!(raised.total >= flat.total && flat.total > 0, "{distance:?}");
        assert!(raised.total > flat.total || spread < 100, "{distance:?}");
        assert!(is_confirmed(&problem, raised.argument.clone()), "{distance:?}");
        let more = Argument { bound: raised.total + 1, ..raised.argument };
        assert!(!is_confirmed(&problem, more), "{distance:?}");
    }
}
