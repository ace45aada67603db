package external

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"syscall"
	"time"

	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/engine/worker"
	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/system/process"
)

// drainTime is how long a solver's output can stay open after it has exited.
const drainTime = time.Second

// guest runs a program on each cube.
type guest struct {
	worker.Setup
	dialect   dialect
	session   process.Session
	folder    string
	formula   *cnf.Formula
	forProofs func() []string
	write     func(io.Writer, ...cnf.Lit) error
}

// Host implements [worker.Hosted].
func (Program) Host(s worker.Setup, formula *cnf.Formula) (_ worker.Guest, err error) {
	// On Linux the solver dies with the thread that started it.
	runtime.LockOSThread()
	e := guest{Setup: s, dialect: dialectOf(s.Selector), formula: formula, write: formula.Repeated(), session: process.Session(os.Getpid())}
	e.forProofs = sync.OnceValue(func() []string { return proofOptions(s.Selector) })
	if e.folder, err = os.MkdirTemp("", "lecast-"); err != nil {
		return nil, fmt.Errorf("%w; set TMPDIR to a folder that can hold the solver's input", err)
	}
	return e, nil
}

func (e guest) Close() {
	e.session.Kill()
	os.RemoveAll(e.folder)
}

func (e guest) Solve(ctx context.Context, cube worker.Cube) worker.Reply {
	input, model := filepath.Join(e.folder, "cube.cnf"), filepath.Join(e.folder, "model")
	defer os.Remove(input)
	defer os.Remove(model)
	if err := e.writeCube(input, cube.Literals); err != nil {
		return worker.Reply{Answer: solver.Answer{Cost: solver.Timed(0)}.Failed(solver.Crashed, "got no input: %v; set TMPDIR to a folder with room", err)}
	}
	args := append(slices.Clip(e.Args), input)
	switch e.dialect {
	case miniSat:
		args = append(args, model)
	case picoSat:
		args = slices.Insert(args, 0, "-v")
	}
	if cube.Proof == "" {
		return worker.Reply{Answer: e.run(ctx, args, model)}
	}
	drat := filepath.Join(e.folder, "proof.drat")
	defer os.Remove(drat)
	return worker.Reply{Answer: e.confirm(ctx, e.run(ctx, slices.Concat(e.forProofs(), args, []string{drat}), model), drat, cube)}
}

// writeCube writes the whole file each time, in case a solver changes its input.
func (e guest) writeCube(path string, literals []cnf.Lit) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(e.write(file, literals...), file.Close())
}

func (e guest) run(ctx context.Context, args []string, modelFile string) solver.Answer {
	output := newTranscript(e.dialect, e.formula.Inputs, e.formula.Variables)
	command := exec.Command(e.Selector, args...)
	command.Stdout, command.Stderr, command.SysProcAttr, command.WaitDelay = output, &output.tail, process.Child(), drainTime
	if err := command.Start(); err != nil {
		fault := solver.CannotStart
		if errors.Is(err, syscall.EAGAIN) || errors.Is(err, syscall.ENOMEM) || errors.Is(err, syscall.ETXTBSY) {
			fault = solver.Crashed
		}
		return solver.Answer{Cost: solver.Timed(0)}.Failed(fault, "cannot be started: %v; it must be a program for this machine, or a script with a #! line", err)
	}
	done := make(chan struct{})
	go func() {
		_ = command.Wait() // ProcessState tells
		close(done)
	}()

	// A script that is killed never collects its children's figures, so take them first.
	var running process.Usage
	cut := worker.Watch(ctx, e.Limits, done, func() int64 { return e.session.Usage().Memory })
	if cut != nil {
		running = e.session.Usage()
		e.session.Kill()
		_ = command.Process.Kill() // in case it has left the session
		<-done
	} else if syscall.Kill(-command.Process.Pid, 0) == nil || !command.ProcessState.Exited() {
		e.session.Kill()
	}

	ended := process.Ended(command.ProcessState)
	answer := output.judge(command.ProcessState.ExitCode(), command.ProcessState.String(), modelFile)
	if cut != nil {
		cut.Cost = answer.Cost
		answer = *cut
	}
	answer.Cost.Seconds, answer.Cost.PeakMemory = max(ended.CPU, running.CPU).Seconds(), max(ended.Memory, running.Memory)
	return answer
}
