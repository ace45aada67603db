package schema

import (
	"fmt"
	"slices"

	"github.com/lecast/lecast/internal/system/units"
)

// Basis says which cubes an estimate rests on.
type Basis string

// The bases of an estimate.
const (
	// EveryCube was worked on, though some may have been cut short.
	EveryCube Basis = "all"
	// UniformSample and WeightedSample are random.
	UniformSample  Basis = "uniform"
	WeightedSample Basis = "weighted"
	// StoppedRun is the start of a run of all cubes. It is not random, so its
	// interval is a rough range, without the stated confidence.
	StoppedRun Basis = "stopped"
	// ByOutputs is the sum over the groups of outputs, each with cubes of its own.
	ByOutputs Basis = "outputs"
)

// Estimate is the cost of all the cubes of this partitioning. Only its field
// Sequential is about one sequential run.
type Estimate struct {
	// Seconds is in core-seconds.
	Seconds Cost `json:"seconds"`
	// Conflicts is null for a solver that counts none.
	Conflicts *Cost `json:"conflicts"`
	// Exact says that every cube was solved.
	Exact bool `json:"exact"`
	// LowerBound says that a cube was cut short, so that the truth may be far higher.
	LowerBound bool  `json:"lower_bound"`
	Basis      Basis `json:"basis"`
	// Cubes is how many cubes the estimate rests on.
	Cubes      int     `json:"cubes"`
	Confidence float64 `json:"confidence"`
	// Longest is the cost of the costliest cube seen, in seconds.
	Longest float64    `json:"longest_cube_seconds"`
	Wall    []WallTime `json:"wall"`
	// Here is the wall time on the cores of the machine that ran aggregate.
	Here WallTime `json:"wall_here"`
	// Sequential is null unless it was asked for.
	Sequential *Sequential `json:"sequential"`
}

// Walls returns the wall time here, and then that on each other number of cores.
func (e Estimate) Walls() []WallTime {
	return append([]WallTime{e.Here}, slices.DeleteFunc(slices.Clone(e.Wall), func(w WallTime) bool { return w.Cores == e.Here.Cores })...)
}

// Headline is the forecast in a few words, such as "about 3 h on 2 cores".
func (e Estimate) Headline() string {
	about := "about"
	if e.LowerBound {
		about = "at least"
	}
	return fmt.Sprintf("%s %s on %s", about, units.Duration(e.Here.Seconds), units.Plural(e.Here.Cores, "core"))
}

// Span is a forecast in core-seconds, with its interval.
type Span struct {
	Total float64 `json:"total"`
	Low   float64 `json:"low"`
	High  float64 `json:"high"`
	// LowerBound says that the truth may be far higher.
	LowerBound bool `json:"lower_bound"`
}

// Sequential is the cost of one run of a SAT solver on encode/miter.cnf.
type Sequential struct {
	Span
	Solver string `json:"solver"`
	// Fixed is the fewest inputs that any finished probe fixes. With 0, the run itself was timed.
	Fixed int `json:"fewest_fixed"`
	// Spent is the CPU time of the probes.
	Spent float64 `json:"spent_seconds"`
}

// OutputGroup is some open outputs that should cost alike, and the cost of proving them all.
type OutputGroup struct {
	// Group is its number in the tables.
	Group int `json:"group"`
	// Outputs are the left file's, from 0, and Names sums them up.
	Outputs []int  `json:"outputs"`
	Names   string `json:"names"`
	Solver  string `json:"solver"`
	Seconds Span   `json:"seconds"`
	// Wall is on the cores of [Estimate.Here].
	Wall float64 `json:"wall_seconds"`
}

// Cost is a total with its interval, and the mean and standard deviation per cube.
type Cost struct {
	Total float64 `json:"total"`
	Low   float64 `json:"low"`
	High  float64 `json:"high"`
	Mean  float64 `json:"mean"`
	SD    float64 `json:"sd"`
	// Chebyshev is null with fewer than two cubes, which show no spread.
	Chebyshev *Chebyshev `json:"chebyshev"`
}

// Chebyshev is the paper's bound on the plain mean of a uniform sample, at the
// estimate's confidence. Errors are shares of the mean.
type Chebyshev struct {
	// Error is the bound for as many cubes as the estimate rests on.
	Error float64 `json:"error"`
	// SampleSize is how many cubes the bound asks for, to reach TargetError.
	SampleSize  float64 `json:"sample_size"`
	TargetError float64 `json:"target_error"`
}

// WallTime is how long all the cubes take on some cores.
type WallTime struct {
	Cores   int     `json:"cores"`
	Seconds float64 `json:"seconds"`
}
