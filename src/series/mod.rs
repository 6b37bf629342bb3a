//! Between equations and their terms: sequences, local solutions and guessing.
