//! The weights of one semiring behind their handles.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use dashmap::DashMap;
use indexmap::IndexMap;
use parking_lot::Mutex;
use smallvec::SmallVec;

use super::coefficient::{Arithmetic, Coefficient, Coefficients};
use super::signature::{FunctionId, Signature};
use crate::base::bounds::{self, WEIGHT_BITS};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::text::clip;
use crate::function::Function;
use crate::weight::{Semiring, Weight, WeightKind};

pub(crate) struct WeightTable<R: Semiring> {
    pub(crate) ring: R,
    zero: R::Value,
    one: R::Value,
    is_mirrored: bool,
    functions: Vec<Option<Function<R::Value>>>,
    stored: OnceLock<Stored<R::Value>>,
    failures: Mutex<IndexMap<String, Error>>,
    bytes: AtomicUsize,
}

/// The weights that have no small code. Most automata have none, and never allocate this.
struct Stored<V> {
    values: boxcar::Vec<Arc<V>>,
    handles: DashMap<Arc<V>, Coefficient, ahash::RandomState>,
}

/// What the allocator and both tables add to each stored weight.
const ENTRY_BYTES: usize = 80;

impl<R: Semiring> WeightTable<R> {
    /// The weights, with a body for each signature that is a function's.
    pub(crate) fn build(
        ring: R,
        signatures: Vec<Signature>,
        functions: Vec<Option<Function<R::Value>>>,
        is_mirrored: bool,
    ) -> Result<Coefficients> {
        let (zero, one) = (ring.zero(), ring.one());
        if zero == one {
            return Err(Error::new(ErrorKind::Weights, format!("the zero of {} equals its one", ring.name())));
        }
        let (name, kind, is_commutative, is_finite, rounds) =
            (ring.name(), WeightKind::of(&ring), ring.is_commutative(), ring.is_finite(), ring.rounds());
        let table = WeightTable {
            ring,
            zero,
            one,
            is_mirrored,
            functions,
            stored: OnceLock::new(),
            failures: Mutex::default(),
            bytes: 0.into(),
        };
        let one_plus_one = table.dot(&[(Coefficient::ONE, Coefficient::ONE); 2]);
        Ok(Coefficients {
            arithmetic: Arc::new(table),
            signatures,
            name,
            kind,
            is_commutative,
            is_finite,
            rounds,
            one_plus_one,
            has_counts: matches!(kind, Some(WeightKind::Nat | WeightKind::Int | WeightKind::Rational)),
        })
    }

    /// The table behind `coefficients`, which [`build`](Self::build) made for this semiring.
    pub(crate) fn of(coefficients: &Coefficients) -> &Self {
        let table: &dyn std::any::Any = &*coefficients.arithmetic;
        table.downcast_ref().expect("an automaton keeps its semiring")
    }

    #[inline]
    pub(crate) fn value(&self, weight: Coefficient) -> Result<Cow<'_, R::Value>> {
        if weight.is_failure() { Err(self.failure(weight)) } else { Ok(self.get(weight)) }
    }

    fn failure(&self, weight: Coefficient) -> Error {
        self.failures.lock()[(weight.0 - Coefficient::FIRST_FAILURE) as usize].clone()
    }

    #[inline]
    fn get(&self, weight: Coefficient) -> Cow<'_, R::Value> {
        match weight {
            Coefficient::ZERO => Cow::Borrowed(&self.zero),
            Coefficient::ONE => Cow::Borrowed(&self.one),
            _ if weight.is_stored() => {
                Cow::Borrowed(&self.stored().values[(weight.0 - Coefficient::FIRST_STORED) as usize])
            }
            _ => Cow::Owned(self.ring.unpack(weight.0 - Coefficient::FIRST_PACKED)),
        }
    }

    fn stored(&self) -> &Stored<R::Value> {
        self.stored.get_or_init(|| Stored { values: boxcar::Vec::new(), handles: DashMap::default() })
    }

    #[inline]
    fn handle(&self, value: Result<R::Value>) -> Coefficient {
        match value {
            Ok(value) if value == self.zero => Coefficient::ZERO,
            Ok(value) if value == self.one => Coefficient::ONE,
            Ok(value) => match self.ring.pack(&value).and_then(|code| code.checked_add(Coefficient::FIRST_PACKED)) {
                Some(code) if code < Coefficient::FIRST_STORED => Coefficient(code),
                _ => self.store(value),
            },
            Err(error) => self.store_failure(error),
        }
    }

    fn store(&self, value: R::Value) -> Coefficient {
        let Stored { values, handles } = self.stored();
        if let Some(handle) = handles.get(&value) {
            return *handle;
        }
        let value = Arc::new(value);
        *handles.entry(Arc::clone(&value)).or_insert_with(|| {
            self.bytes.fetch_add(ENTRY_BYTES + size_of::<R::Value>() + self.heap_bytes(&value), Relaxed);
            let most = Coefficient::FIRST_FAILURE - Coefficient::FIRST_STORED;
            match u32::try_from(values.push(value)) {
                Ok(index) if index < most => Coefficient(Coefficient::FIRST_STORED + index),
                _ => self.store_failure(bounds::exceeded("the automaton", most, "distinct weights")),
            }
        })
    }

    /// Big numbers keep an eighth of spare room, and a fraction has two of them.
    fn heap_bytes(&self, value: &R::Value) -> usize {
        let weight: &dyn std::any::Any = value;
        let bits = match weight.downcast_ref::<dashu_ratio::RBig>() {
            Some(fraction) => {
                (dashu_base::BitTest::bit_len(fraction.numerator())
                    + dashu_base::BitTest::bit_len(fraction.denominator())) as u64
            }
            None => self.ring.bits(value),
        };
        (bits / 7) as usize
    }

    #[cold]
    fn store_failure(&self, error: Error) -> Coefficient {
        let mut failures = self.failures.lock();
        let entry = failures.entry(error.message().to_owned());
        let index = entry.index().min((u32::MAX - Coefficient::FIRST_FAILURE) as usize);
        entry.or_insert_with(|| {
            self.bytes.fetch_add(4 * ENTRY_BYTES + 2 * error.message().len(), Relaxed);
            error
        });
        Coefficient(Coefficient::FIRST_FAILURE + index as u32)
    }

    /// Of several failures the least is kept, so that the thread schedule does not choose.
    #[inline]
    fn first_failure(&self, weights: impl Iterator<Item = Coefficient>) -> Option<Coefficient> {
        weights.filter(|weight| weight.is_failure()).min_by(|&left, &right| self.compare(left, right))
    }

    /// The product in reading order.
    #[inline]
    pub(crate) fn mul(&self, left: &R::Value, right: &R::Value) -> R::Value {
        if self.is_mirrored { self.ring.mul(right, left) } else { self.ring.mul(left, right) }
    }

    /// `weight × value` in reading order.
    #[inline]
    pub(crate) fn scale(&self, weight: Coefficient, value: &R::Value) -> Result<R::Value> {
        Ok(if weight == Coefficient::ONE { value.clone() } else { self.mul(&*self.value(weight)?, value) })
    }

    /// Adds up and empties `addends`.
    #[inline]
    pub(crate) fn sum(&self, addends: &mut SmallVec<[R::Value; 4]>) -> Result<R::Value> {
        if self.ring.rounds() {
            addends.sort_unstable();
        }
        let sum = addends.drain(..).reduce(|sum, addend| self.ring.add(&sum, &addend));
        self.sound(sum.unwrap_or_else(|| self.zero.clone()), || "a weight".into())
    }

    pub(crate) fn apply(&self, function: FunctionId, arguments: &[R::Value]) -> Result<R::Value> {
        let function = self.functions[function.0 as usize].as_ref().expect("only functions are applied");
        let call = || {
            let arguments: Vec<String> = arguments.iter().map(|value| clip(&value.to_string(), 40)).collect();
            format!("{}({})", function.name(), clip(&arguments.join(","), 200))
        };
        match function.call(arguments) {
            Ok(value) => self.sound(value, call),
            Err(cause) => {
                Err(Error::new(ErrorKind::Arithmetic, format!("the call {} fails: {cause}", call())).caused_by(cause))
            }
        }
    }

    #[inline]
    fn sound(&self, value: R::Value, what: impl Fn() -> String) -> Result<R::Value> {
        if let Some(cause) = self.ring.failure(&value) {
            Err(Error::new(ErrorKind::Arithmetic, format!("{} cannot be computed: {cause}", what())).caused_by(cause))
        } else if let Some(defect) = self.ring.defect(&value) {
            Err(Error::new(ErrorKind::Arithmetic, format!("{} {defect}", what())))
        } else if self.ring.bits(&value) > WEIGHT_BITS {
            Err(bounds::exceeded("a computed weight", WEIGHT_BITS, "bits"))
        } else {
            Ok(value)
        }
    }
}

impl<R: Semiring> Arithmetic for WeightTable<R> {
    fn dot(&self, pairs: &[(Coefficient, Coefficient)]) -> Coefficient {
        if let Some(failure) = self.first_failure(pairs.iter().flat_map(|&(left, right)| [left, right])) {
            return failure;
        }
        let products = pairs.iter().map(|&pair| match pair {
            (Coefficient::ONE, other) | (other, Coefficient::ONE) => self.get(other).into_owned(),
            (left, right) => self.mul(&self.get(left), &self.get(right)),
        });
        self.handle(self.sum(&mut products.collect()))
    }

    fn star(&self, weight: Coefficient) -> Option<Coefficient> {
        if weight.is_failure() {
            return Some(weight);
        }
        self.ring.star(&self.get(weight)).map(|star| self.handle(self.sound(star, || "a star".into())))
    }

    fn call(&self, function: FunctionId, arguments: &[Coefficient]) -> Coefficient {
        self.first_failure(arguments.iter().copied()).unwrap_or_else(|| {
            let values: SmallVec<[R::Value; 4]> =
                arguments.iter().map(|&weight| self.get(weight).into_owned()).collect();
            self.handle(self.apply(function, &values))
        })
    }

    fn parse(&self, text: &str) -> Option<Coefficient> {
        self.ring.parse(text).map(|value| self.handle(self.sound(value, || "a weight".into())))
    }

    fn import(&self, weight: &Weight) -> Option<Coefficient> {
        self.ring.import(weight).map(|value| self.handle(self.sound(value, || "a weight".into())))
    }

    fn fail(&self, error: Error) -> Coefficient {
        self.store_failure(error)
    }

    fn factor(&self, weights: &mut [Coefficient]) -> Coefficient {
        // From the right, the factor would stand on the other side.
        if weights.iter().any(|weight| weight.is_failure()) || (self.is_mirrored && !self.ring.is_commutative()) {
            return Coefficient::ONE;
        }
        let mut values: SmallVec<[R::Value; 4]> = weights.iter().map(|&weight| self.get(weight).into_owned()).collect();
        let factor = self.ring.take_common_factor(&mut values);
        let checked = |value| self.handle(self.sound(value, || "a common factor".into()));
        if factor != self.one {
            weights.iter_mut().zip(values).for_each(|(weight, value)| *weight = checked(value));
        }
        checked(factor)
    }

    fn compare(&self, left: Coefficient, right: Coefficient) -> Ordering {
        match (self.value(left), self.value(right)) {
            (Ok(left), Ok(right)) => left.cmp(&right),
            (Err(left), Err(right)) => left.message().cmp(right.message()),
            (left, right) => left.is_err().cmp(&right.is_err()),
        }
    }

    fn export(&self, weight: Coefficient) -> Result<Weight> {
        self.value(weight).map(|value| self.ring.export(&value))
    }

    fn bits(&self, weight: Coefficient) -> u64 {
        self.value(weight).map_or(0, |value| self.ring.bits(&value))
    }

    fn bytes(&self) -> usize {
        self.bytes.load(Relaxed)
    }
}
