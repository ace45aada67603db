// Package solver decides one cube, by simulation or with a SAT solver.
//
// A SAT solver never runs in the calling process, nor as its child. Each
// [Worker] starts this program again, as the leader of a new session, and sends
// it cubes through a pipe. That process runs gophersat itself, or an external
// solver once for each cube. When the pipe closes, it ends its session. The
// kernel closes the pipe however the caller dies, so no solver is left behind.
package solver
