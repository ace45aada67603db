// Package stages says what a stage is. Each one has a package below this, and
// none imports another: they share only files.
package stages

import (
	"context"
	"time"

	"github.com/lecast/lecast/internal/system/digest"
	"github.com/lecast/lecast/schema"
)

// Stage is a function from input files and typed parameters to output files.
//
// A stage is a struct whose fields are its parameters. Their tags declare them,
// once, for the config file, the flags, the help and the cache key:
//
//	key      the name in pipeline.yaml; a struct field is a subsection
//	default  the value, as it would be written there
//	help     a sentence or two for the reference
//	oneof    the valid words, separated by spaces
//	range    the valid numbers, such as "(0,1)" or "[1,)"
//	path     "file" if it is relative to the config file; "program" if so only when it has a slash
//	cache    "no" if it does not affect the result
//
// A parameter is a bool, a number, a string, a [time.Duration], a list of
// parameters, a [List], or a type that marshals to and from text.
type Stage interface {
	Spec() Spec
	Run(context.Context, Job) (Outcome, error)
}

// Chooser is a stage with a parameter whose values come from a table. In its
// oneof and help tags, {choices} stands for them.
type Chooser interface {
	Choices() []string
}

// Spec places a stage in the pipeline.
type Spec struct {
	Name schema.Stage
	// Version rises whenever a change to the code can change the stage's output.
	Version int
	// Reads lists every artifact that Run opens.
	Reads []schema.File
	// Annex, unless empty, is a second folder that the stage may write. Its files are too large
	// to keep twice, so the cache holds them only where they are.
	Annex schema.Stage
}

// Observer is a stage that also depends on things outside the artifacts.
type Observer interface {
	Observe(context.Context) ([]Fact, error)
}

// Fact is the content of something that a stage depends on.
type Fact struct {
	// Name completes the sentence "… changed", as "left file" does.
	Name  string
	Value digest.Sum
	// Path is that of a file whose bytes it stands for. It is no part of the cache's key.
	Path string `json:"-"`
}

// Job is one execution of a stage.
type Job struct {
	// In has the earlier stages' files. The stage writes its own under Out, which
	// is a scratch folder under the runner, and In itself when it runs alone.
	In, Out schema.Dir
	// Store is a folder that outlives the job, for solved cubes. It is empty when
	// the stage runs alone.
	Store string
	// Workers is the number of cores to use, at least 1. It never changes the
	// output of a stage before solve.
	Workers int
	// Deadline, unless zero, is when a long stage stops and stores what it has.
	// A cancelled context, in contrast, abandons the job.
	Deadline time.Time
	// Reserve is the time before the deadline that a forecast needs. A stage that comes before the cubes leaves it.
	Reserve time.Duration
	// Trial says that only the planner will see the result. Solve then starts cubes right up to the deadline, and aggregate explains no difference.
	Trial    bool
	Progress Progress
}

// Bounded returns a context that also ends at the job's deadline.
func (j Job) Bounded(ctx context.Context) (context.Context, context.CancelFunc) {
	if j.Deadline.IsZero() {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, j.Deadline)
}

// Sparing is [Job.Bounded] for work that must leave the reserve.
func (j Job) Sparing(ctx context.Context) (context.Context, context.CancelFunc) {
	if !j.Deadline.IsZero() {
		j.Deadline = j.Deadline.Add(-j.Reserve)
	}
	return j.Bounded(ctx)
}

// Outcome is what a stage reports besides its files.
type Outcome struct {
	// Notices are shown now, and again whenever the result comes from the cache.
	Notices []string
	// Provisional keeps the result out of the cache, since another try may do better.
	Provisional bool
}

// Progress shows the user how a stage is doing. Its methods are cheap, and safe for concurrent use.
type Progress interface {
	// Count says that done out of total units, such as "cubes", are finished. The
	// first call gives what was finished before the job began.
	Count(unit string, done, total int64)
	// Say shows one line at once.
	Say(line string)
}

// Silent is a [Progress] that shows nothing.
type Silent struct{}

// Count does nothing.
func (Silent) Count(string, int64, int64) {}

// Say does nothing.
func (Silent) Say(string) {}
