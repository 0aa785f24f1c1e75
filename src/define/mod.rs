//! Functions on the weights of any semiring, as `--define` writes them.

mod definition;
mod program;

use crate::function::{Arity, Function};
use crate::weight::{Semiring, Weight};

impl Function<Weight> {
    /// Compiles a definition such as `Cap(x,y)=min(x,3)*y`, as `--define` does.
    ///
    /// ```
    /// use derivata::{Function, Options};
    ///
    /// let options = Options::new().function(Function::define("Cap(x,y)=min(x,3)*y")?);
    /// assert_eq!(options.automaton("Cap(a*.a*,[2]*>a*)")?.weight("aaaaa")?.to_string(), "6");
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn define(definition: &str) -> crate::Result<Self> {
        let (name, arity, program) = definition::compile(definition)?;
        let mut function =
            Function::fallible(&name, Arity::Exactly(arity), move |arguments| Ok(program.run(arguments)?));
        function.definition = Some(definition.split_whitespace().collect());
        Ok(function)
    }

    /// The same function on the values of `ring`.
    pub(crate) fn over<R: Semiring>(&self, ring: &R) -> Function<R::Value> {
        let (ring, function) = (ring.clone(), self.clone());
        let mut over = Function::fallible(self.name(), self.arity(), move |arguments| {
            let result = function.call(&arguments.iter().map(|value| ring.export(value)).collect::<Vec<_>>())?;
            let as_other_type = || match &result {
                Weight::Bool(value) => ring.import(&Weight::Integer(u8::from(*value).into())),
                Weight::Integer(value) if value.is_zero() || value.is_one() => {
                    ring.import(&Weight::Bool(value.is_one()))
                }
                _ => None,
            };
            ring.import(&result).or_else(as_other_type).ok_or_else(|| {
                let result = crate::base::text::clip(&result.to_string(), 40);
                format!("its result {result} is not a weight of {}", ring.name()).into()
            })
        });
        over.definition.clone_from(&self.definition);
        over
    }
}
