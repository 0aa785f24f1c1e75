//! One expression with a parameter, measured for each of its values.
