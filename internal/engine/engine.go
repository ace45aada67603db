// Package engine has the one table of the engines that decide cubes. The
// packages below it are the ways to prove: those engines, the seam that they fit
// (package solver), and the provers of the sweep.
package engine

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lecast/lecast/internal/engine/cdcl"
	"github.com/lecast/lecast/internal/engine/external"
	"github.com/lecast/lecast/internal/engine/gophersat"
	"github.com/lecast/lecast/internal/engine/simulation"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/engine/sweeping"
	"github.com/lecast/lecast/internal/engine/worker"
)

// Table lists every engine that solve.solver can name. The planner tries them in
// this order, so the SAT solvers are in order of strength on miters.
var Table = []solver.Engine{
	gophersat.Engine{},
	cdcl.Engine{},
	simulation.Engine{},
	sweeping.Algebra{},
	sweeping.Sweep{},
	external.Named("kissat", "kissat").WithDRAT(),
	external.Named("cadical", "cadical").WithDRAT(),
	external.Named("maple", "maple_static", "maplesat", "maplesat_static", "MapleCOMSPS", "MapleLCMDistChronoBT"),
	external.Named("glucose", "glucose", "glucose_static", "glucose-simp"),
	external.Named("cryptominisat", "cryptominisat5", "cryptominisat"),
	external.Named("minisat", "minisat"),
	external.Named("picosat", "picosat"),
}

// Auto is the value of solve.solver that leaves the engine to the planner.
const Auto = "auto"

// Lookup returns the engine with that name, or at a path with a slash in it. If there is none, it returns nil.
func Lookup(name string) solver.Engine {
	if strings.Contains(name, "/") {
		return external.At(name)
	}
	if i := slices.IndexFunc(Table, func(e solver.Engine) bool { return e.Traits().Name == name }); i >= 0 {
		return Table[i]
	}
	return nil
}

// TraitsOf returns the zero traits for a name that is no engine's, such as [Auto].
func TraitsOf(name string) solver.Traits {
	if e := Lookup(name); e != nil {
		return e.Traits()
	}
	return solver.Traits{}
}

// Names lists those of the table.
func Names() []string { return names(func(solver.Engine) bool { return true }) }

// Installed names the outside programs that are on PATH, the best first.
func Installed() []string {
	return names(func(e solver.Engine) bool { return !builtIn(e) && Usable(e) })
}

// Strongest names the best SAT solver that is installed, or else the one that is built in.
func Strongest() string { return append(Installed(), gophersat.Engine{}.Traits().Name)[0] }

// Certifying returns the engine that is to run in the place of one that a config names, when proofs are wanted.
// The default cannot write any, and gives way to the other SAT solver that is built in.
func Certifying(name string) string {
	if name == (gophersat.Engine{}).Traits().Name {
		return cdcl.Engine{}.Traits().Name
	}
	return name
}

// CheckLogs refuses an engine that cannot write proofs.
func CheckLogs(name string) error {
	if e := Lookup(name); e == nil || e.Traits().Logs {
		return nil
	}
	return fmt.Errorf("solver %s writes no proof, and --certify needs one: use %s, or the path of a program that writes DRAT",
		name, strings.Join(names(func(e solver.Engine) bool { return e.Traits().Logs }), ", "))
}

// Usable reports whether an engine is built in or installed.
func Usable(e solver.Engine) bool {
	program, outside := e.(solver.Installable)
	if !outside {
		return true
	}
	_, err := program.Locate()
	return err == nil
}

func builtIn(e solver.Engine) bool {
	_, outside := e.(solver.Installable)
	return !outside
}

func names(keep func(solver.Engine) bool) (kept []string) {
	for _, e := range Table {
		if keep(e) {
			kept = append(kept, e.Traits().Name)
		}
	}
	return kept
}

// Choose finds the engine that solve.solver names.
func Choose(name string, options solver.Options) (solver.Choice, error) {
	e := Lookup(name)
	switch {
	case name == Auto:
		return solver.Choice{}, errors.New("solver auto needs the planner: use `lecast run` or `lecast check`, or name a solver")
	case e == nil:
		return solver.Choice{}, fmt.Errorf("unknown solver %q: use %s, auto, or a path such as ./%s", name, strings.Join(Names(), ", "), name)
	case builtIn(e) && len(options.Args) > 0:
		return solver.Choice{}, fmt.Errorf("%s is built in and takes no arguments: remove solve.args", name)
	}
	identity, err := e.Identify(options)
	if _, absent := errors.AsType[solver.AbsentError](err); absent {
		err = fmt.Errorf("%w: install it, give its path, or use one of %s", err, strings.Join(append(Installed(), names(builtIn)...), ", "))
	}
	return solver.Choice{Engine: e, Options: options, Identity: identity}, err
}

// ServeWorker must be the first call of main, and of TestMain in tests that solve.
// In a worker process it serves cubes and exits. In any other it returns at once.
func ServeWorker() {
	worker.Serve(func(selector string) worker.Hosted { return Lookup(selector).(worker.Hosted) })
}
