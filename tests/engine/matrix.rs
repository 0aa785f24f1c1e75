//! A semiring from outside the crate, whose product does not commute.

use std::fmt;

use derivata::support::{GradComb, GradLin, LinComb, Support};
use derivata::weight::Semiring;
use derivata::{Arity, Builder, Function};

use crate::oracle::{Number, Ring, trees};
use crate::series::{check, readings, series};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Matrix(Number);

impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Ring::Matrix.show(self.0))
    }
}

#[derive(Clone)]
pub(crate) struct Matrices;

impl Semiring for Matrices {
    type Value = Matrix;

    fn name(&self) -> String {
        "matrix".into()
    }

    fn zero(&self) -> Matrix {
        Matrix([0; 4])
    }

    fn one(&self) -> Matrix {
        Matrix([1, 0, 0, 1])
    }

    fn add(&self, left: &Matrix, right: &Matrix) -> Matrix {
        Matrix(Ring::Matrix.add(left.0, right.0))
    }

    fn mul(&self, left: &Matrix, right: &Matrix) -> Matrix {
        Matrix(Ring::Matrix.mul(left.0, right.0))
    }

    fn parse(&self, text: &str) -> Option<Matrix> {
        Some(Matrix(Ring::Matrix.read(text)))
    }

    fn functions(&self) -> Vec<Function<Matrix>> {
        vec![Function::new("Transpose", Arity::Exactly(1), |x: &[Matrix]| {
            Matrix(Ring::Matrix.call("Transpose", &[x[0].0]))
        })]
    }
}

fn check_support<S: Support<Weights = Matrices>>() {
    let ring = Ring::Matrix;
    for tree in trees(ring, ring.functions(), 11).take(200) {
        let expected = series(&tree, ring);
        for (identities, direction) in readings() {
            let builder =
                Builder::<S>::new(Matrices).alphabet("ab".parse().unwrap()).identities(identities).direction(direction);
            check(&builder.build(&tree.text().parse().unwrap()).unwrap(), ring, direction, &expected);
        }
    }
}

#[test]
fn products_keep_their_order() {
    check_support::<LinComb<Matrices>>();
    check_support::<GradComb<Matrices>>();
    check_support::<GradLin<Matrices>>();
}
