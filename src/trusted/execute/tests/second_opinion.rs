//! A witness accepts the balls that contain a root, and no others.

use alloc::vec::Vec;

use dashu_int::IBig;

use crate::error::Error;
use crate::trusted::bigfloat::{Ball, Bounds, Dashu, Dyadic, Magnitude};
use crate::trusted::execute::confirm::Witness;
use crate::trusted::polynomial::{Root, Watch, real_roots};

#[test]
fn a_ball_beside_the_root_or_around_another_is_refused() {
    let sparse = [-5, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1];
    // x^10 - 2 (3^25 x - 1)^2 has two roots that agree to about 200 bits, so its terms cancel by as many.
    let clustered = [-2, 4 * 3_i128.pow(25), -2 * 3_i128.pow(50), 0, 0, 0, 0, 0, 0, 0, 1];
    let witness = Witness { backend: &Dashu, bounds: Bounds::WIDEST, watch: &|| Ok(()) };
    for (f, count) in [(&sparse[..], 2), (&clustered, 4)] {
        let f: Vec<IBig> = f.iter().map(|&a| a.into()).collect();
        let isolated = |(root, _)| if let Root::Isolated(root) = root { Some(root) } else { None };
        let roots: Vec<_> =
            real_roots(&f, Watch::UNSTOPPABLE).unwrap().into_iter().filter_map(isolated).collect();
        assert_eq!(roots.len(), count);
        for (own, root) in roots.iter().enumerate() {
            let verdict =
                |midpoint, q| witness.confirm(root, &Ball { midpoint, radius: Magnitude::power_of_two(q) });
            assert_eq!(verdict(Dyadic::zero(), 20), Ok(()));
            for (q, (which, other)) in
                (-400..-397).flat_map(|q| roots.iter().enumerate().map(move |x| (q, x)))
            {
                let near = other.approximate(q, Watch::UNSTOPPABLE).unwrap();
                for units in [-3, 0, 3] {
                    let expected =
                        if which == own && units == 0 { Ok(()) } else { Err(Error::BackendsDisagree) };
                    assert_eq!(verdict(near.sum(&Dyadic::from_parts(units.into(), q)), q), expected);
                }
            }
        }
    }
}
