// Package external is the engine that runs a SAT solver's program on each cube.
package external

import (
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/engine/worker"
	"github.com/lecast/lecast/internal/system/digest"
)

// dialect is how a program departs from the SAT Competition's conventions. Its
// number is part of the program's identity.
type dialect int

const (
	competition dialect = iota
	// miniSat may print its verdict as a bare word, and writes the model to a second file.
	miniSat
	// picoSat gives statistics only with -v.
	picoSat
)

// dialectOf goes by the start of the program's file name.
func dialectOf(path string) dialect {
	for prefix, d := range map[string]dialect{"minisat": miniSat, "glucose": miniSat, "maple": miniSat, "picosat": picoSat} {
		if strings.HasPrefix(strings.ToLower(filepath.Base(path)), prefix) {
			return d
		}
	}
	return competition
}

// Program implements [solver.Engine] and [worker.Hosted].
type Program struct {
	name string
	// files are the names that it is installed under. There are none if name is a path.
	files []string
	// logs says that it writes DRAT to a file that is named after its input.
	logs bool
}

// Named returns a solver that is looked up on PATH, under any of some file names.
func Named(name string, files ...string) Program { return Program{name: name, files: files} }

// WithDRAT marks a solver that writes proofs.
func (p Program) WithDRAT() Program {
	p.logs = true
	return p
}

// At returns the solver at a path.
func At(path string) Program { return Program{name: path, logs: dialectOf(path) == competition} }

// Traits implements [solver.Engine].
func (p Program) Traits() solver.Traits {
	return solver.Traits{Name: p.name, Reads: solver.Clauses, Counts: solver.Counts{Conflicts: true, Propagations: true, Memory: true}, Logs: p.logs}
}

// Locate implements [solver.Installable]. The path is absolute.
func (p Program) Locate() (string, error) {
	if len(p.files) == 0 {
		path, err := exec.LookPath(p.name)
		if err != nil {
			return "", fmt.Errorf("solver %s cannot be run: %w", p.name, errors.Unwrap(err))
		}
		return filepath.Abs(path)
	}
	for _, file := range p.files {
		if path, err := exec.LookPath(file); err == nil {
			return filepath.Abs(path)
		}
	}
	return "", solver.AbsentError(fmt.Sprintf("solver %s is not on PATH (as %s)", p.name, strings.Join(p.files, " or ")))
}

// Identify implements [solver.Engine].
func (p Program) Identify(options solver.Options) (solver.Identity, error) {
	path, err := p.Locate()
	if err != nil {
		return solver.Identity{}, err
	}
	content, err := digest.File(path)
	if err != nil {
		return solver.Identity{}, fmt.Errorf("identifying solver %s: %w", p.name, err)
	}
	sum := digest.Of(slices.Concat([]string{string(content), strconv.Itoa(int(dialectOf(path)))}, options.Args)...)
	return solver.Identity{Name: filepath.Base(p.name), Selector: path, Sum: sum}, nil
}

// Open implements [solver.Engine].
func (p Program) Open(problem solver.Problem, options solver.Options) (solver.Solver, error) {
	path, err := p.Locate()
	if err != nil {
		return nil, err
	}
	return worker.Open(path, problem, options)
}
