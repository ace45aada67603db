package worker

import (
	"context"
	"encoding/gob"
	"io"
	"os/exec"
	"syscall"
	"time"

	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/system/process"
)

const (
	// workerName, as a process's argv[0], makes it a worker.
	workerName = "solver-worker"
	// patience is how long a worker process has to stop by itself.
	patience = 2 * time.Second
)

// Setup is what a worker process needs for every cube.
type Setup struct {
	// Selector finds the engine again, in the worker process.
	Selector string
	Args     []string
	Limits   solver.Limits
	// Formula is DIMACS text.
	Formula []byte
}

type request struct {
	// Setup comes with the first request only.
	Setup *Setup
	Cube  Cube
}

// Cube is a [solver.Cube] for an engine that reads clauses.
type Cube struct {
	Literals []cnf.Lit
	Proof    string
}

// Reply is a worker process's answer to one cube.
type Reply struct {
	Answer solver.Answer
	// Last says that the process takes no more cubes.
	Last bool
}

// remote is the caller's end of a worker process.
type remote struct {
	command  *exec.Cmd
	lifeline io.Closer
	requests *gob.Encoder
	replies  *gob.Decoder
	stderr   Tail
	unsent   *Setup
}

func startRemote(s *Setup) (*remote, error) {
	self, err := process.Executable()
	if err != nil {
		return nil, err
	}
	r := &remote{unsent: s}
	r.command = &exec.Cmd{Path: self, Args: []string{workerName}, Stderr: &r.stderr, SysProcAttr: &syscall.SysProcAttr{Setsid: true}}
	stdin, err := r.command.StdinPipe()
	if err != nil {
		return nil, err
	}
	stdout, err := r.command.StdoutPipe()
	if err != nil {
		return nil, err
	}
	r.lifeline, r.requests, r.replies = stdin, gob.NewEncoder(stdin), gob.NewDecoder(stdout)
	return r, r.command.Start()
}

func (r *remote) solve(ctx context.Context, cube Cube) Reply {
	defer context.AfterFunc(ctx, r.dismiss)()
	var received Reply
	err := r.requests.Encode(request{r.unsent, cube})
	if r.unsent = nil; err == nil {
		err = r.replies.Decode(&received)
	}
	if err == nil {
		return received
	}
	r.bury()
	answer := solver.Answer{Status: solver.Timeout, Interrupted: true, Cost: solver.Timed(0)}
	if ctx.Err() == nil {
		answer = answer.Failed(solver.Crashed, "lost its worker process (%v)%s", r.command.ProcessState, r.stderr.Quote())
	}
	return Reply{answer, true}
}

// dismiss makes the process stop its solver, reply and exit.
func (r *remote) dismiss() {
	r.lifeline.Close()
	time.AfterFunc(patience, func() { _ = r.command.Process.Kill() }) // by then it has almost always ended
}

// bury ends what a process that died has left running. Until it is waited for,
// no other process can take the id of its session.
func (r *remote) bury() {
	r.dismiss()
	process.Session(r.command.Process.Pid).Kill()
	_ = r.command.Wait() // ProcessState tells
}

func (r *remote) close() {
	if r.command.ProcessState == nil {
		r.dismiss()
		_ = r.command.Wait() // its answers are in
	}
}
