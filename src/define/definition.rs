//! Compiles `Name(x,y)=body` for the stack machine.

use std::cmp::Ordering;
use std::sync::Arc;

use super::program::{Instruction, Number, Operator, Program};
use crate::base::bounds::{self, DEFINITION_NESTING};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::text::{clip, composed, is_blank, plain};
use crate::weight::{number_length, read_number};

const OR: u8 = 1;
const AND: u8 = 2;
const COMPARISON: u8 = 3;
const SIGN: u8 = 6;
const POWER: u8 = 7;

/// Longer spellings come before their prefixes.
const INFIX: [(&str, u8, Operator); 16] = [
    ("<=", COMPARISON, Operator::Compare(Ordering::is_le)),
    ("≤", COMPARISON, Operator::Compare(Ordering::is_le)),
    (">=", COMPARISON, Operator::Compare(Ordering::is_ge)),
    ("≥", COMPARISON, Operator::Compare(Ordering::is_ge)),
    ("==", COMPARISON, Operator::Compare(Ordering::is_eq)),
    ("=", COMPARISON, Operator::Compare(Ordering::is_eq)),
    ("!=", COMPARISON, Operator::Compare(Ordering::is_ne)),
    ("≠", COMPARISON, Operator::Compare(Ordering::is_ne)),
    ("<", COMPARISON, Operator::Compare(Ordering::is_lt)),
    (">", COMPARISON, Operator::Compare(Ordering::is_gt)),
    ("+", 4, Operator::Add),
    ("-", 4, Operator::Subtract),
    ("*", 5, Operator::Multiply),
    ("/", 5, Operator::Divide),
    ("%", 5, Operator::Remainder),
    ("^", POWER, Operator::Power),
];

/// The name, the number of parameters and the body.
pub(super) fn compile(definition: &str) -> Result<(String, usize, Program)> {
    let text: Arc<str> =
        composed(definition).chars().map(|c| if "·⋅×".contains(c) { '*' } else { plain(c) }).collect::<String>().into();
    let mut compiler = Compiler { text: &text, position: 0, depth: 0, parameters: Vec::new(), code: Vec::new() };
    let name = compiler.head()?;
    compiler.expression(0)?;
    if !compiler.rest().is_empty() {
        let error = compiler.expected("an operator");
        let is_decimal =
            compiler.rest().strip_prefix(',').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
        return Err(if is_decimal { error.with_help("that looks like a decimal comma; write a point") } else { error });
    }
    Ok((name.to_owned(), compiler.parameters.len(), Program(compiler.code)))
}

struct Compiler<'a> {
    text: &'a Arc<str>,
    position: usize,
    depth: usize,
    parameters: Vec<&'a str>,
    code: Vec<Instruction>,
}

impl<'a> Compiler<'a> {
    fn rest(&mut self) -> &'a str {
        let rest = self.text[self.position..].trim_start_matches(is_blank);
        self.position = self.text.len() - rest.len();
        rest
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.rest().starts_with(token);
        self.position += if found { token.len() } else { 0 };
        found
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    fn expected(&mut self, what: &str) -> Error {
        let length = self.rest().chars().next().map_or(0, char::len_utf8);
        Error::new(ErrorKind::Syntax, format!("expected {what} in this definition"))
            .at(self.text, self.position..self.position + length)
            .with_help("a definition reads like 'Cap(x,y)=min(x,3)*y'")
    }

    /// An error about the name that was just read.
    fn bad_name(&self, name: &str, fault: &str, help: &str) -> Error {
        Error::new(ErrorKind::Syntax, format!("`{}` {fault}", clip(name, 40)))
            .at(self.text, self.position - name.len()..self.position)
            .with_help(help)
    }

    fn name(&mut self, what: &str) -> Result<&'a str> {
        let rest = self.rest();
        if !rest.starts_with(char::is_alphabetic) {
            return Err(self.expected(what));
        }
        let length = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        self.position += length;
        Ok(&rest[..length])
    }

    fn head(&mut self) -> Result<&'a str> {
        let name = self.name("the function's name")?;
        if !name.starts_with(char::is_uppercase) {
            let capitalised: String =
                name.chars().take(1).flat_map(char::to_uppercase).chain(name.chars().skip(1)).collect();
            return Err(self.bad_name(
                name,
                "does not start with a capital",
                &format!("name the function `{capitalised}`"),
            ));
        }
        self.expect("(")?;
        while self.parameters.is_empty() || self.eat(",") {
            let parameter = self.name("a parameter")?;
            if self.parameters.contains(&parameter) {
                return Err(self.bad_name(parameter, "names two parameters", "rename one"));
            }
            self.parameters.push(parameter);
        }
        self.expect(")")?;
        self.expect("=")?;
        Ok(name)
    }

    /// Compiles operators that bind at least as tightly as `floor`.
    fn expression(&mut self, floor: u8) -> Result<()> {
        self.depth += 1;
        if self.depth > DEFINITION_NESTING + 1 {
            return Err(bounds::exceeded("the nesting of this definition", DEFINITION_NESTING, "levels")
                .at(self.text, self.position..self.position));
        }
        self.operand()?;
        let mut compared = false;
        loop {
            let rest = self.rest();
            if floor <= OR && self.eat("||") {
                self.choose(|this| this.constant(true), |this| this.truth(AND, Ordering::is_ne))?;
            } else if floor <= AND && self.eat("&&") {
                self.choose(|this| this.truth(COMPARISON, Ordering::is_ne), |this| this.constant(false))?;
            } else if let Some(&(token, level, operator)) =
                INFIX.iter().find(|(token, level, _)| *level >= floor && rest.starts_with(token))
            {
                if level == COMPARISON && std::mem::replace(&mut compared, true) {
                    return Err(self.expected("`&&` between two comparisons"));
                }
                self.position += token.len();
                self.expression(if level == POWER { SIGN } else { level + 1 })?;
                self.code.push(Instruction::Apply(operator));
            } else {
                self.depth -= 1;
                return Ok(());
            }
        }
    }

    fn operand(&mut self) -> Result<()> {
        let rest = self.rest();
        let digits = number_length(rest);
        if digits > 0 {
            let value = read_number(&rest[..digits])
                .map_err(|error| error.at(self.text, self.position..self.position + digits))?;
            self.position += digits;
            self.code.push(Instruction::Constant(Number::Exact(value)));
        } else if self.eat("(") {
            self.expression(0)?;
            self.expect(")")?;
        } else if self.eat("-") {
            self.constant(false)?;
            self.expression(SIGN)?;
            self.code.push(Instruction::Apply(Operator::Subtract));
        } else if self.eat("!") {
            self.truth(SIGN, Ordering::is_eq)?;
        } else {
            self.named()?;
        }
        Ok(())
    }

    fn named(&mut self) -> Result<()> {
        let name = self.name("a number, a parameter or `(`")?;
        if let Some(index) = self.parameters.iter().position(|parameter| *parameter == name) {
            self.code.push(Instruction::Argument(index));
            return Ok(());
        }
        match name.to_lowercase().as_str() {
            "true" => return self.constant(true),
            "false" => return self.constant(false),
            "inf" => {
                self.code.push(Instruction::Constant(Number::Float(f64::INFINITY)));
                return Ok(());
            }
            "min" => self.fold(Operator::Min)?,
            "max" => self.fold(Operator::Max)?,
            "abs" => {
                self.after("(")?;
                self.code.push(Instruction::Abs);
            }
            "if" => {
                self.after("(")?;
                self.choose(|this| this.after(","), |this| this.after(","))?;
            }
            _ => {
                return Err(self.bad_name(
                    name,
                    "is not a parameter",
                    "a body may use its parameters, min, max, abs and if(test,then,else)",
                ));
            }
        }
        self.expect(")")
    }

    fn after(&mut self, token: &str) -> Result<()> {
        self.expect(token)?;
        self.expression(0)
    }

    fn fold(&mut self, operator: Operator) -> Result<()> {
        self.after("(")?;
        while self.eat(",") {
            self.expression(0)?;
            self.code.push(Instruction::Apply(operator));
        }
        Ok(())
    }

    fn constant(&mut self, truth: bool) -> Result<()> {
        self.code.push(Instruction::Constant(truth.into()));
        Ok(())
    }

    /// Compiles an expression and its comparison with zero.
    fn truth(&mut self, floor: u8, test: fn(Ordering) -> bool) -> Result<()> {
        self.expression(floor)?;
        self.constant(false)?;
        self.code.push(Instruction::Apply(Operator::Compare(test)));
        Ok(())
    }

    /// Runs only one of two branches, by the value just compiled, so that `if` can guard a division.
    fn choose(
        &mut self,
        then: impl FnOnce(&mut Self) -> Result<()>,
        otherwise: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let test = self.code.len();
        self.code.push(Instruction::JumpIfZero(0));
        then(self)?;
        let exit = self.code.len();
        self.code.push(Instruction::Jump(0));
        otherwise(self)?;
        self.code[test] = Instruction::JumpIfZero(exit + 1);
        self.code[exit] = Instruction::Jump(self.code.len());
        Ok(())
    }
}
