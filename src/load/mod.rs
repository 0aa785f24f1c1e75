//! Reads an automaton back from its JSON, so that its exploration can go on.
