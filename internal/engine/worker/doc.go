// Package worker runs an engine that reads clauses in processes of its own.
//
// Such an engine never runs in the calling process, nor as its child. Each job
// starts this program again, as the leader of a new session, and sends it cubes
// through a pipe. When the pipe closes, that process ends its session. The
// kernel closes the pipe however the caller dies, so no solver is left behind.
package worker
