//! Joins the operands of the infix operators.

use super::{Chain, Parser};
use crate::base::error::{Error, Result};
use crate::syntax::lexer::Meet;
use crate::syntax::{Node, NodeId, Parts};

#[inline(always)]
fn parts(ids: &[NodeId]) -> Parts {
    match *ids {
        [first, second] => Parts::from_buf_and_len([first, second, 0, 0], 2),
        _ => Parts::from_slice(ids),
    }
}

impl Parser<'_> {
    /// Ends the current chains up to `loosest`.
    #[inline(always)]
    pub(super) fn reduce(&mut self, loosest: Chain) -> Result<()> {
        for chain in [Chain::Product, Chain::Meet, Chain::Sum, Chain::Implies] {
            let first = self.group.chain_starts[chain as usize];
            while chain <= loosest && self.operands.len() > first + 1 {
                self.fold_chain(chain, first)?;
            }
        }
        self.group.meet.take_if(|_| loosest >= Chain::Meet);
        self.group.chain_starts[..=loosest as usize].fill(self.operands.len());
        Ok(())
    }

    fn fold_chain(&mut self, chain: Chain, first: usize) -> Result<()> {
        match chain {
            Chain::Product => self.fold(first, |factors| Node::Product(parts(factors))),
            Chain::Meet => self.fold_meet(first),
            Chain::Sum => self.fold(first, |summands| Node::Sum(parts(summands))),
            Chain::Implies => self.fold(self.operands.len() - 2, |pair| Node::Call("Impl".into(), pair.into())),
        }
    }

    /// Goes on with the chain at the level of `&`, which may have only one kind of operator.
    pub(super) fn meet(&mut self, meet: Meet) -> Result<()> {
        let starts = self.group.chain_starts;
        let is_in_sum = starts[Chain::Sum as usize] < starts[Chain::Meet as usize];
        if self.group.meet.replace(meet).is_some_and(|other| other != meet) || (meet == Meet::Difference && is_in_sum) {
            return Err(self.unclear_order());
        }
        self.reduce(Chain::Product)
    }

    pub(super) fn unclear_order(&self) -> Error {
        self.lexer
            .error("this operator and the one before it could apply in either order")
            .with_help("put parentheses around the one that comes first, as in (a:b)&c")
    }

    /// Replaces the operands from `first` on by their chain at the level of `&`.
    fn fold_meet(&mut self, first: usize) -> Result<()> {
        let span = self.starts[first]..self.end;
        let name = match self.group.meet {
            Some(Meet::Shuffle) => "Shuffle",
            Some(Meet::Infiltrate) => "Infiltrate",
            Some(Meet::Difference) => {
                for index in first + 1..self.operands.len() {
                    let complement = Node::Call("Not".into(), [self.operands[index]].into());
                    self.operands[index] = self.builder.add(complement, self.starts[index]..self.end)?;
                }
                "And"
            }
            Some(Meet::And) | None => "And",
        };
        // Only `And` takes a whole chain. The others group to the left.
        let last = self.operands.len() - 1;
        if name != "And" {
            for index in first + 1..last {
                let pair = Node::Call(name.into(), [self.operands[first], self.operands[index]].into());
                self.operands[first] = self.builder.add(pair, span.clone())?;
            }
            self.operands.drain(first + 1..last);
        }
        self.fold(first, |operands| Node::Call(name.into(), operands.into()))
    }
}
