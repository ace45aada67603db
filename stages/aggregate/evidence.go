package aggregate

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/schema"
)

// evidence is everything that a verdict rests on, checked to come from one problem.
type evidence struct {
	parsed  schema.Circuit
	checked *schema.Checked
	// machine is loaded only if there is a trace to replay.
	machine   *miter.Machine
	reduction schema.OutputsFooter
	outputs   []schema.OutputStatus
	problem   schema.Problem
	// results has each cube at most once, in order of number, and only cubes of the problem.
	results []schema.Result
	// children are the parts of cubes that were split. No forecast uses them.
	children []schema.Child
	// shards are those that the results are from.
	shards []schema.Shard
	// missing names the shards that have no results, and is empty if there is none.
	missing string
	// shadowed says that shards lie unread beside results.parquet.
	shadowed bool
	halt     *schema.Halt
	survey   schema.Survey
}

func evidenceFiles() []schema.File {
	return slices.Concat(schema.Parsed.Files(), schema.ProblemFiles(), []schema.File{schema.ReadingJSON, schema.ReducedOutputs.File, schema.Results.File, schema.Children.File})
}

func loadEvidence(dir schema.Dir) (e evidence, err error) {
	if e.parsed, err = schema.Parsed.Load(dir); err != nil {
		return e, err
	}
	if e.parsed.Reading, err = schema.LoadReading(dir, e.parsed); err != nil {
		return e, err
	}
	e.checked = schema.LoadChecked(dir, e.parsed.Sum)
	if e.reduction, e.outputs, err = schema.ReducedOutputs.Read(dir); err != nil {
		return e, err
	}
	if e.problem, err = schema.LoadProblem(dir); err != nil {
		return e, err
	}
	if e.reduction.Parsed != e.parsed.Sum || e.reduction.Reduced != e.problem.Circuit.Sum || len(e.outputs) != len(e.parsed.Pairs) {
		return e, schema.ReducedOutputs.Stale(dir)
	}
	if s := e.reduction.Sequence; s != nil && s.Trace != nil {
		machines, err := schema.LoadMachines(dir, e.parsed)
		if err != nil || len(machines) == 0 {
			return e, cmp.Or(err, schema.ReducedOutputs.Stale(dir))
		}
		e.machine = machines[0]
	}
	err = e.loadResults(dir)
	return e, err
}

// loadResults reads results.parquet or, without it, the shards. Solve removes the
// one when it starts on the other.
func (e *evidence) loadResults(dir schema.Dir) error {
	shards, err := schema.Shards(dir)
	if err != nil {
		return err
	}
	if _, err := os.Stat(schema.Results.In(dir)); err == nil || len(shards) == 0 {
		e.shadowed, shards = len(shards) > 0, []schema.Shard{{}}
	}
	var first schema.ResultsFooter
	for i, shard := range shards {
		solved, err := shard.Load(dir, e.problem.Problem)
		if err != nil {
			return err
		}
		if i == 0 {
			first, e.results = solved.ResultsFooter, slices.Grow(solved.Results, len(solved.Results)*(len(shards)-1))
		} else if err := fellows(first, solved.ResultsFooter); err != nil {
			return fmt.Errorf("%s and %s %w; remove one of them, or solve it again", first.Shard.Results().In(dir), shard.Results().Name, err)
		} else {
			e.results = append(e.results, solved.Results...)
		}
		e.children, e.halt = append(e.children, solved.Children...), cmp.Or(e.halt, solved.Halt)
	}
	if e.survey, err = schema.LoadSurvey(dir, first.Survey, e.problem); err != nil {
		return err
	}
	e.shards, e.missing = shards, missingShards(shards)

	slices.SortFunc(e.results, func(a, b schema.Result) int { return cmp.Compare(a.Cube, b.Cube) })
	for i, result := range e.results {
		if result.Cube < 0 || int64(result.Cube) >= e.problem.Cubes || i > 0 && result.Cube == e.results[i-1].Cube {
			return first.Shard.Results().Damaged(dir, fmt.Errorf("cube %d is repeated or out of range", result.Cube))
		}
	}
	return nil
}

// fellows reports why two shards of one problem are not of one run.
func fellows(a, b schema.ResultsFooter) error {
	switch {
	case a.Shard.Count != b.Shard.Count:
		return errors.New("divide the cubes in different ways")
	case a.Listing != b.Listing:
		return errors.New("come from different lists of cubes")
	case a.Solver != b.Solver:
		return fmt.Errorf("come from different solvers, %s and %s", a.Solver, b.Solver)
	}
	return nil
}

// missingShards names the first few gaps among sorted shards of one count.
func missingShards(shards []schema.Shard) string {
	const named = 8
	count, next := shards[0].Count, 0
	missing := count - len(shards)
	if missing <= 0 {
		return ""
	}
	var names []string
	for index := 0; len(names) < min(missing, named); index++ {
		if next < len(shards) && shards[next].Index == index {
			next++
		} else {
			names = append(names, schema.Shard{Index: index, Count: count}.String())
		}
	}
	if missing > named {
		return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), missing-named)
	}
	return strings.Join(names, ", ")
}
