// Package solver is the seam between the pipeline and whatever decides a cube.
// An [Engine] has a package of its own, and a row in the table of package engine.
package solver

import (
	"context"

	"github.com/lecast/lecast/internal/engine/sim"
	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/digest"
)

// Engine is one way to decide cubes.
type Engine interface {
	Traits() Traits
	// Identify finds the engine, and tells this build of it from all others.
	Identify(Options) (Identity, error)
	Open(Problem, Options) (Solver, error)
}

// Pricer is an engine that can be priced in advance, with no trial. Its cost is
// taken to be the same for any way of fixing inputs.
type Pricer interface {
	// Price returns the core-seconds for a whole miter, which may be infinite.
	Price(miter.Miter, Options) (float64, error)
}

// Splitter is an engine that suits a miter only once the right inputs are fixed. The planner tries it on just those cubes.
type Splitter interface {
	// Split returns the positions of those inputs, or none if the miter is not its kind.
	Split(miter.Miter) []int
}

// Installable is an engine that needs an outside program, and so takes arguments.
type Installable interface {
	// Locate returns the program's path, or an [AbsentError].
	Locate() (string, error)
}

// Solver is an engine at work on one miter.
type Solver interface {
	// Solve decides a cube, and is safe for concurrent use. If ctx ends first,
	// the answer is an interrupted Timeout.
	Solve(context.Context, Cube) Answer
	Close()
}

// Traits are all that the pipeline knows of an engine before it runs.
type Traits struct {
	// Name is the value of solve.solver that selects it.
	Name   string
	Reads  Form
	Counts Counts
	// Fallback keeps it out of the planner's trials while a stronger one works.
	Fallback bool
	// LastResort keeps it out of those trials. It gets the whole miter if they find nothing within reach.
	LastResort bool
	// Steady says that its cubes vary little in cost, so a smaller sample will do.
	Steady bool
	// Logs says that it can write a proof of each refutation.
	Logs bool
}

// Form is how an engine wants its question put.
type Form int

const (
	// Clauses is a formula, with unit clauses for each cube.
	Clauses Form = iota
	// Words is the miter's graph, with a set of input words for each cube.
	Words
)

// Counts says which figures of a [Cost] an engine can give, besides the time.
// The others are stored as null.
type Counts struct{ Conflicts, Propagations, Memory bool }

// Options are the user's settings. Each engine reads those that concern it.
type Options struct {
	Args    []string
	Backend sim.Backend
}

// Identity is an engine as it was found.
type Identity struct {
	// Name goes in the results. Selector is a value of solve.solver that finds
	// the same engine from any folder.
	Name, Selector string
	// Sum keys the solved cubes. It follows the program and its options, not its path.
	Sum digest.Sum
}

// AbsentError says that an engine's program is not installed.
type AbsentError string

func (e AbsentError) Error() string { return string(e) }

// Problem is what all the cubes have in common.
type Problem struct {
	Miter miter.Miter
	// Formula is nil for an engine that reads Words.
	Formula *cnf.Formula
	Limits  Limits
}

// Cube is a set of input words. Only the [Form] that the engine reads is filled in.
type Cube struct {
	Literals []cnf.Lit
	Words    sim.Cube
	// Proof, unless empty, is where an engine that Logs stores its refutation, before it answers Unsat. That is a
	// fragment of package proof, whose premises are the formula's clauses and then the literals.
	Proof string
}
