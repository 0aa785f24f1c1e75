//! Questions about Boolean languages, answered without building their automata.
