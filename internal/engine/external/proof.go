package external

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/lecast/lecast/internal/engine/sat"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/engine/worker"
	"github.com/lecast/lecast/internal/logic/proof"
	"github.com/lecast/lecast/internal/system/process"
)

// withoutNewVariables turns off bounded variable addition, whose steps are not by unit propagation.
const withoutNewVariables = "--factor=false"

// proofOptions returns those that a solver needs for a proof. Only newer versions have the option, and the others refuse it.
func proofOptions(path string) []string {
	if name := strings.ToLower(filepath.Base(path)); !strings.HasPrefix(name, "kissat") && !strings.HasPrefix(name, "cadical") {
		return nil
	}
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Second)
	defer cancel()
	command := exec.CommandContext(ctx, path, "--help")
	command.WaitDelay = drainTime
	if help, _ := command.Output(); bytes.Contains(help, []byte("--factor=")) {
		return []string{withoutNewVariables}
	}
	return nil
}

// confirm lets an answer of Unsat stand only if the solver's DRAT proof holds, and stores that with its hints.
func (e guest) confirm(ctx context.Context, answer solver.Answer, drat string, cube worker.Cube) solver.Answer {
	if answer.Status != solver.Unsat {
		return blameDisk(answer, drat)
	}
	start := process.CPU()
	log := proof.NewWriter(filepath.Dir(cube.Proof), e.formula.Len()+len(cube.Literals))
	defer log.Close()
	var s sat.Solver
	s.Load(e.formula, cube.Literals, log)
	if flaw := replay(ctx, sat.NewReplay(&s), drat, e.formula.Variables); ctx.Err() != nil {
		answer.Status, answer.Interrupted = solver.Timeout, true
	} else if flaw != nil {
		return blameDisk(answer.Failed(solver.FalseProof, "answered UNSAT, but its proof does not hold: %v", flaw), drat)
	} else if err := log.Store(cube.Proof, []proof.ID{s.Derived()}); err != nil {
		return answer.Unwritten(err)
	}
	answer.Cost.Seconds += (process.CPU() - start).Seconds()
	return answer
}

// blameDisk replaces an error if the proof's file cannot grow. Solvers say nothing of a failed write, or just stop.
func blameDisk(answer solver.Answer, drat string) solver.Answer {
	if answer.Status != solver.Error {
		return answer
	}
	file, err := os.OpenFile(drat, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err == nil {
		_, err = file.Write(make([]byte, 1<<16))
		err = cmp.Or(err, file.Close())
	}
	if err != nil {
		return answer.Unwritten(fmt.Errorf("%w (TMPDIR names the folder)", err))
	}
	return answer
}

// replay returns the flaw of a proof, or nil if it leads to the empty clause.
func replay(ctx context.Context, r *sat.Replay, path string, variables int) error {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return errors.New("it wrote none to the file that was its last argument")
	} else if err != nil {
		return err
	}
	defer file.Close()
	d := newDRAT(file, variables)
	for step := 1; !r.Refuted(); step++ {
		clause, deletes, err := d.next()
		switch {
		case errors.Is(err, io.EOF) && r.Add(nil):
		case errors.Is(err, io.EOF):
			return errors.New("it ends before the empty clause")
		case err != nil:
			return fmt.Errorf("step %d %w", step, err)
		case step%(1<<8) == 0 && ctx.Err() != nil:
			return ctx.Err()
		case deletes:
			r.Delete(clause)
		case !r.Add(clause):
			return fmt.Errorf("step %d does not follow by unit propagation", step)
		}
	}
	return nil
}
