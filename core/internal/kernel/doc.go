// Package kernel turns expression graphs into something fast to run.
//
// A Program owns numbered cells of memory. A Block assigns expressions of cells to cells, and a
// Routine runs blocks in sequence. A Machine holds Lanes independent copies of the cells, one for
// each trajectory, and runs routines on them.
//
// A Table adds matrices, over whose columns a block loops. A Detour keeps a loop going where it would stop.
//
// A Machine works by interpreting them (the tape), as WebAssembly with two lanes to a vector, which
// the browser or wazero compiles, or as machine code with four where a command runs on x86-64.
//
// Every function is written here in terms of the primitives that IEEE 754 rounds exactly, and no
// operations are fused. So a routine gives the same bits on every platform and in every lane.
package kernel
