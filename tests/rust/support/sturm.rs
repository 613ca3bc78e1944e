//! Exact counts of real preimages, by Sturm sequences of resultants that the library does not form.

use super::Any;
use super::exact::{combine, determinant, q, shape_functions};
use num_rational::BigRational as Q;
use num_traits::{One, Signed, Zero};

fn trimmed(mut p: Vec<Q>) -> Vec<Q> {
    while p.last().is_some_and(Zero::is_zero) {
        p.pop();
    }
    p
}

/// The polynomial of at most this degree through the function's values at 0, 1, 2 and so on.
fn interpolate(degree: usize, function: impl Fn(Q) -> Q) -> Vec<Q> {
    let mut differences: Vec<Q> = (0..=degree).map(|k| function(q(k as f64))).collect();
    for order in 1..=degree {
        for k in (order..=degree).rev() {
            differences[k] = (&differences[k] - &differences[k - 1]) / q(order as f64);
        }
    }
    trimmed(differences.into_iter().enumerate().rev().fold(Vec::new(), |mut p, (k, difference)| {
        p.insert(0, difference);
        for j in 0..p.len() - 1 {
            p[j] = &p[j] - &p[j + 1] * q(k as f64);
        }
        p
    }))
}

fn remainder(mut a: Vec<Q>, b: &[Q]) -> Vec<Q> {
    while a.len() >= b.len() {
        let (factor, shift) = (a.last().unwrap() / b.last().unwrap(), a.len() - b.len());
        a[shift..].iter_mut().zip(b).for_each(|(x, y)| *x -= &factor * y);
        a = trimmed(a);
    }
    a
}

/// The number of distinct real roots, or `None` for the zero polynomial.
fn real_root_count(p: Vec<Q>) -> Option<usize> {
    p.last()?;
    let slope = p.iter().enumerate().skip(1).map(|(k, c)| c * q(k as f64)).collect();
    let mut chain: Vec<Vec<Q>> = vec![p, slope];
    while let [.., a, b] = &chain[..]
        && let Some(lead) = b.last()
    {
        let size = -lead.abs();
        chain.push(remainder(a.clone(), b).iter().map(|c| c / &size).collect());
    }
    chain.pop();
    let changes = |flip: bool| {
        let signs: Vec<bool> =
            chain.iter().map(|p| p.last().unwrap().is_positive() ^ (flip && p.len() % 2 == 0)).collect();
        signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
    };
    Some(changes(true) - changes(false))
}

/// By Euclid's algorithm.
fn resultant(a: Vec<Q>, b: Vec<Q>) -> Q {
    let Some(lead) = b.last().cloned().filter(|_| !a.is_empty()) else { return Q::zero() };
    if b.len() == 1 {
        return lead.pow(a.len() as i32 - 1);
    }
    let rest = remainder(a.clone(), &b);
    let sign = if (a.len() - 1) * (b.len() - 1) % 2 == 1 { -Q::one() } else { Q::one() };
    sign * lead.pow((a.len() - rest.len()) as i32) * resultant(b, rest)
}

fn residual(element: &Any, point: [f64; 3], xi: [Q; 3]) -> [Q; 3] {
    let image = combine(element, &shape_functions(element.kind, &xi));
    std::array::from_fn(|c| &image[c] - q(point[c]))
}

/// For a plane element, or `None` for a whole curve. A shear separates the roots and fixes the leading terms.
pub fn plane_count(element: &Any, point: [f64; 3]) -> Option<usize> {
    let equation = |c: usize, s: &Q| {
        interpolate(4, |r| residual(element, point, [&r * q(101.0), s + &r * q(37.0), Q::zero()])[c].clone())
    };
    real_root_count(interpolate(8, |s| resultant(equation(0, &s), equation(1, &s))))
}

/// For a hexahedron in general position. It keeps the first axis, where the library keeps the last.
pub fn hexahedron_count(element: &Any, point: [f64; 3]) -> Option<usize> {
    real_root_count(interpolate(6, |t| {
        let at = |r: f64, s: f64| residual(element, point, [t.clone(), q(r), q(s)]);
        let less = |a: [Q; 3], b: &[Q; 3]| -> [Q; 3] { std::array::from_fn(|c| &a[c] - &b[c]) };
        let a = at(0.0, 0.0);
        let (b, c) = (less(at(1.0, 0.0), &a), less(at(0.0, 1.0), &a));
        let d = less(less(at(1.0, 1.0), &at(1.0, 0.0)), &c);
        let triple = |rows: [&[Q; 3]; 3]| determinant(&rows.map(Clone::clone));
        triple([&b, &c, &d]) * triple([&a, &b, &c]) - triple([&a, &c, &d]) * triple([&a, &b, &d])
    }))
}
