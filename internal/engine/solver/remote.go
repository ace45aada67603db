package solver

import (
	"context"
	"encoding/gob"
	"io"
	"os/exec"
	"syscall"
	"time"

	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/system/process"
)

const (
	// workerName, as a process's argv[0], makes it a worker.
	workerName = "solver-worker"
	// patience is how long a worker process has to stop by itself.
	patience = 2 * time.Second
)

// setup is what a worker process needs for every cube.
type setup struct {
	// Path is empty for gophersat.
	Path    string
	Args    []string
	Dialect dialect
	Limits  Limits
	// Formula is DIMACS text.
	Formula []byte
}

type request struct {
	// Setup comes with the first request only.
	Setup    *setup
	Literals []cnf.Lit
}

type reply struct {
	Answer Answer
	// Last says that the process takes no more cubes.
	Last bool
}

// remote is the caller's end of a worker process.
type remote struct {
	command  *exec.Cmd
	lifeline io.Closer
	requests *gob.Encoder
	replies  *gob.Decoder
	stderr   tail
	unsent   *setup
}

func startRemote(s *setup) (*remote, error) {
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

func (r *remote) solve(ctx context.Context, literals []cnf.Lit) reply {
	defer context.AfterFunc(ctx, r.dismiss)()
	var received reply
	err := r.requests.Encode(request{r.unsent, literals})
	if r.unsent = nil; err == nil {
		err = r.replies.Decode(&received)
	}
	if err == nil {
		return received
	}
	r.bury()
	answer := Answer{Status: Timeout, Interrupted: true, Cost: timed(0)}
	if ctx.Err() == nil {
		answer = answer.failed(Crashed, "lost its worker process (%v)%s", r.command.ProcessState, r.stderr.quote())
	}
	return reply{answer, true}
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
