// Package kind turns a user's parameters into a partitioning. Each kind is one
// type, and a row of [Table].
package kind

import (
	"slices"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/logic/miter"
)

// Name is a value of partition.kind.
type Name string

// The names. The planner replaces Auto before any cube is made.
const (
	None       Name = "none"
	Xor2       Name = "xor2"
	Maj3       Name = "maj3"
	Bent4      Name = "bent4"
	Chunks     Name = "chunks"
	Balanced   Name = "balanced"
	Unbalanced Name = "unbalanced"
	Inputs     Name = "inputs"
	Intervals  Name = "intervals"
	Auto       Name = "auto"
)

// Row is a kind under its name.
type Row struct {
	Name Name
	Kind Kind
	// Rank orders the planner's trials. The likelier winners go first, and cut the others short.
	Rank int
}

// Table lists every kind.
var Table = []Row{
	{None, whole{}, 3},
	{Xor2, chunks{partition.Xor2}, 7},
	{Maj3, chunks{partition.Maj3}, 5},
	{Bent4, chunks{partition.Bent4}, 6},
	{Chunks, chunks{}, 8},
	{Balanced, balanced{}, 4},
	{Unbalanced, gates{unbalanced: true}, 9},
	{Inputs, fixed{}, 1},
	{Intervals, intervals{}, 2},
}

// Lookup returns nil for a name that is no kind's, such as [Auto].
func Lookup(name Name) Kind {
	if i := slices.IndexFunc(Table, func(row Row) bool { return row.Name == name }); i >= 0 {
		return Table[i].Kind
	}
	return nil
}

// Ranked returns the table in the order of the planner's trials.
func Ranked() []Row {
	return slices.SortedStableFunc(slices.Values(Table), func(a, b Row) int { return a.Rank - b.Rank })
}

// Kind is one way to make cubes.
type Kind interface {
	Needs() Needs
	// Check refuses parameters that fit no miter.
	Check(Params) error
	Make(Params, Subject) (Made, error)
}

// Needs says what a kind reads besides the miter.
type Needs struct {
	// Balance is each gate's probability of 1.
	Balance bool
	// Keys are those that it reads among the keys with no default.
	Keys []string
}

// Subject is the miter to split.
type Subject struct {
	miter.Named
	// Candidates loads the gates' balance. It is for a kind that needs that.
	Candidates func() ([]partition.Candidate, error)
}

// Made is a partitioning.
type Made struct {
	Rule partition.Rule
	// Label is its name in tables, if that is not the kind's.
	Label string
	// Asked is how many cubes the parameters call for, or 0 if they leave that to a list or the miter.
	Asked int64
}

// Sizer is a kind that the planner tries.
type Sizer interface {
	// Sized sets the parameters for about 2^depth cubes, and reports whether so many are worth a trial.
	Sized(p Params, depth int) (Params, bool)
}

// Starter is a kind that tune tries.
type Starter interface {
	// Starts returns a few members with about 2^depth cubes.
	Starts(p Params, depth int, space *Space) []Member
}

// Varier is a kind whose members tune can improve.
type Varier interface {
	// Neighbour returns a member that differs in one selector.
	Neighbour(Member, *Space) Member
}

// Member is the parameters of a partitioning with about 2^Depth cubes.
type Member struct {
	Params
	Depth int
}
