//! Makes the row of a call or of an operator from its operands' rows.

use smallvec::SmallVec;

use super::Deriver;
use crate::base::stop::Stop;
use crate::operator::{Derivation, Hole, Move, Moves};
use crate::store::{Coefficient, FunctionId, Node, Term, Value};
use crate::support::{Calls, Products, Sums};
use crate::syntax::Letter;
use crate::term::Draft;

/// The derivatives of arguments that are laid out at a time.
const TABLED_ARGUMENTS: usize = 1024;

impl<'a> Deriver<'a> {
    /// Applies the function to the operands' derivatives. One that moves zero, like `Not`, needs every letter.
    #[inline]
    pub(super) fn apply_rows(&mut self, call: Term, node: Node<'a>) -> Result<(), Stop> {
        let mut arguments = std::mem::take(&mut self.arguments);
        let (function, operands) = (node.function(), &self.gathered.operands);
        let signature = self.algebra.store.weights.signature(function);
        let calls = self.properties.calls_of(signature.is_multilinear);
        let widest = operands.iter().fold(0, |widest, operand| operand.row.width().max(widest));
        let result = if 2 * widest < self.letters as usize && signature.keeps_zero {
            self.apply_sparsely(function, calls, &mut arguments)
        } else {
            self.apply_densely(call, node, calls, &mut arguments)
        };
        self.arguments = arguments;
        result
    }

    #[inline]
    fn apply_densely(&mut self, call: Term, node: Node<'a>, calls: Calls, buffer: &mut Vec<Value>) -> Result<(), Stop> {
        let (function, arity) = (node.function(), self.gathered.operands.len());
        let run = (TABLED_ARGUMENTS / arity).max(1) as Letter;
        let mut first = 0;
        while first < self.letters {
            // The call's own arguments, then their derivatives by a run of letters.
            let letters = first..self.letters.min(first + run);
            buffer.clear();
            buffer.resize(arity * (1 + letters.len()), Value::ZERO);
            let (own, table) = buffer.split_at_mut(arity);
            for (place, (operand, argument)) in self.gathered.operands.iter().zip(node.arguments()).enumerate() {
                own[place] = argument;
                operand.row.copy_to(letters.clone(), &mut table[place..], arity);
            }
            let mut last: (&[Value], Draft) = (&[], Draft::ready(Value::ZERO));
            for (letter, arguments) in letters.clone().zip(table.chunks_exact(arity)) {
                let moved = arguments
                    .iter()
                    .zip(&*own)
                    .fold(0, |moved, (new, old)| moved | new.node().address() ^ old.node().address());
                let draft = match calls {
                    Calls::Spelled if moved == 0 => Draft::ready(Value::pure(call)),
                    Calls::Distributed if arguments == last.0 => last.1,
                    _ => self.draft_call(function, calls, letter, arguments)?,
                };
                last = (arguments, draft);
                self.push(letter, draft);
            }
            self.poll(buffer.len())?;
            first = letters.end;
        }
        Ok(())
    }

    fn apply_sparsely(&mut self, function: FunctionId, calls: Calls, arguments: &mut Vec<Value>) -> Result<(), Stop> {
        for letter in self.first_letters() {
            arguments.clear();
            arguments.extend(self.gathered.operands.iter().map(|operand| operand.row.get(letter)));
            let draft = self.draft_call(function, calls, letter, arguments)?;
            self.push(letter, draft);
            self.poll(arguments.len())?;
        }
        Ok(())
    }

    /// The letters that start an operand.
    fn first_letters(&self) -> SmallVec<[Letter; 32]> {
        let mut letters: SmallVec<[Letter; 32]> = SmallVec::new();
        self.gathered
            .operands
            .iter()
            .for_each(|operand| operand.row.entries().for_each(|(letter, _)| letters.push(letter)));
        letters.sort_unstable();
        letters.dedup();
        letters
    }

    #[inline(always)]
    fn draft_call(
        &mut self,
        function: FunctionId,
        calls: Calls,
        letter: Letter,
        arguments: &[Value],
    ) -> Result<Draft, Stop> {
        Ok(match calls {
            Calls::Spelled => self.algebra.draft(|algebra| Value::pure(algebra.call(function, arguments))),
            Calls::Applied => self.algebra.draft(|algebra| algebra.application(function, arguments)),
            Calls::Distributed if arguments.contains(&Value::ZERO) => Draft::ready(Value::ZERO),
            Calls::Distributed if let Some(draft) = self.draft_only_choice(function, arguments) => draft,
            Calls::Distributed | Calls::Unknown => {
                if calls == Calls::Distributed {
                    self.check_width(arguments, letter)?;
                }
                Draft::ready((self.scheme.support.apply)(&mut self.algebra, function, arguments))
            }
        })
    }

    /// The one call that a multilinear function makes of arguments with one summand each.
    #[inline]
    fn draft_only_choice(&mut self, function: FunctionId, arguments: &[Value]) -> Option<Draft> {
        let (store, mut weight) = (self.algebra.store, Coefficient::ONE);
        let mut chosen: SmallVec<[Value; 8]> = SmallVec::new();
        for &argument in arguments {
            let (own, term) = Some(store.summands(argument)).filter(|summands| summands.len() == 1)?.next()?;
            weight = store.weights.mul(weight, own);
            chosen.push(Value::pure(term));
        }
        (self.properties.sums == Sums::Combined).then(|| {
            let call = self.algebra.draft(|algebra| Value::pure(algebra.call(function, &chosen)));
            self.algebra.draft_weighted(weight, call)
        })
    }

    /// Lets the operator write down its derivative by each letter, and fills the holes.
    pub(super) fn operate_rows(&mut self, node: Node<'a>) -> Result<(), Stop> {
        let (id, operands) = (node.function(), node.operands().collect::<SmallVec<[Term; 4]>>());
        let operator = self.scheme.operator(id);
        let letters = if operator.follows_operands() { self.first_letters() } else { (0..self.letters).collect() };
        let (mut moves, mut holes) = (std::mem::take(&mut self.moves), std::mem::take(&mut self.arguments));
        let result = letters.into_iter().try_for_each(|letter| {
            operator.derive(&mut Derivation::new(&self.algebra, id, &operands, letter, &mut moves));
            let rows = &self.gathered.operands;
            holes.clear();
            holes.extend(moves.holes.iter().map(|&hole| match hole {
                Hole::Kept(operand) => Value::pure(operands[operand]),
                Hole::Derived(operand) => rows[operand].row.get(letter),
                Hole::DerivedBy(operand, other) => rows[operand].row.get(other),
            }));
            let draft = self.draft_moves(id, letter, &moves, &holes)?;
            self.push(letter, draft);
            self.poll(8 + holes.len())
        });
        (self.moves, self.arguments) = (moves, holes);
        result
    }

    #[inline]
    fn draft_moves(
        &mut self,
        operator: FunctionId,
        letter: Letter,
        moves: &Moves,
        holes: &[Value],
    ) -> Result<Draft, Stop> {
        let holes_of = |step: &Move| &holes[step.holes.clone()];
        let live = || moves.all.iter().filter(|step| !holes_of(step).contains(&Value::ZERO));
        // One term in each hole of one summand makes one term under every known support.
        let (mut steps, store) = (live(), self.algebra.store);
        if let (Some(only @ Move { weight: Coefficient::ONE, build: None, .. }), None) = (steps.next(), steps.next())
            && self.properties.products != Products::Unknown
            && self.properties.sums != Sums::Unknown
            && !store.has_mere_values.load(std::sync::atomic::Ordering::Relaxed)
            && holes_of(only).iter().all(|hole| !hole.is_spread())
        {
            let terms: SmallVec<[Term; 4]> = holes_of(only).iter().map(|hole| hole.node()).collect();
            return Ok(self.algebra.draft(|algebra| Value::pure(algebra.operation(operator, &terms))));
        }
        let mut parts: SmallVec<[(Coefficient, Value); 4]> = SmallVec::new();
        for step in live() {
            if self.properties.products == Products::Distributed {
                self.check_width(holes_of(step), letter)?;
            }
            let fill = self.scheme.support.fill;
            let value = fill(&mut self.algebra, holes_of(step), &|algebra, terms| step.term(algebra, operator, terms));
            parts.extend((value != Value::ZERO).then_some((step.weight, value)));
        }
        Ok(if parts.is_empty() { Draft::ready(Value::ZERO) } else { self.draft_sum(self.properties.sums, &parts) })
    }
}
