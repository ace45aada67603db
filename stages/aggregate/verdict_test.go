package aggregate

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/cube/split"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/testkit"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/schema/schematest"
)

// courtroom has a problem of four cubes, whose circuits differ on 0110 alone, to
// lay made-up results before judge.
type courtroom struct {
	schematest.Artifacts
	t *testing.T
}

func newCourtroom(t *testing.T) courtroom {
	t.Helper()
	m := testkit.Plant(testkit.Twins(testkit.Random(1), 4, 12, 1), 0, aig.Word{false, true, true, false})
	return courtroom{schematest.Partitioned(t, m, partition.Fixed(4, []int{0, 1})), t}
}

func (c courtroom) must(err error) {
	c.t.Helper()
	if err != nil {
		c.t.Fatal(err)
	}
}

func unsatRows(cubes ...partition.Cube) (rows []schema.Result) {
	for _, cube := range cubes {
		rows = append(rows, schema.Result{Cube: cube, Solver: "oracle", Status: solver.Unsat})
	}
	return rows
}

func (c courtroom) write(footer schema.ResultsFooter, rows []schema.Result, children ...schema.Child) {
	c.t.Helper()
	if footer.Split = len(children) > 0; footer.Problem == "" {
		footer.Problem = c.Problem.Problem
	}
	c.must(footer.Shard.Results().Write(c.Dir, footer, slices.Values(rows)))
	c.must(footer.Shard.Children().Write(c.Dir, schema.ChildrenFooter{Problem: footer.Problem}, slices.Values(children)))
}

// expect looks for text in the verdict with its reason and warnings, or in the error.
func (c courtroom) expect(text string) {
	c.t.Helper()
	e, err := loadEvidence(c.Dir)
	var summary schema.Summary
	if err == nil {
		summary, _, err = e.judge()
	}
	got := string(summary.Verdict) + ": " + summary.Reason + "; " + strings.Join(summary.Warnings, "; ")
	if err != nil {
		got = err.Error()
	}
	if !strings.Contains(got, text) || summary.Verdict != miter.Equivalent && summary.Outputs.Proved > 0 {
		c.t.Errorf("got %q and %+v, want %q", got, summary.Outputs, text)
	}
}

func TestOnlyARefutationOfEveryCubeIsAProof(t *testing.T) {
	c := newCourtroom(t)
	for want, last := range map[string]schema.Result{
		"equivalent: oracle refuted every cube":            {Cube: 2, Status: solver.Unsat},
		"undecided: 3 of 4 cubes are refuted, 1 timed out": {Cube: 2, Status: solver.Timeout},
		"1 failed; cube 2: it broke":                       {Cube: 2, Status: solver.Error, Message: new("it broke")},
		"undecided: 3 of 4 cubes are refuted, 1 failed":    {Cube: 2, Status: "UNSAT"},
		"different: solver oracle on cube 2":               {Cube: 2, Status: solver.Sat, Counterexample: new("0110")},
		"oracle on cube 2 reported a counterexample, but":  {Cube: 2, Status: solver.Sat, Counterexample: new("0111")},
		"reported a counterexample, but":                   {Cube: 2, Status: solver.Sat},
		"cube 1 is repeated":                               {Cube: 1, Status: solver.Unsat},
		"cube 4 is repeated or out of range":               {Cube: 4, Status: solver.Unsat},
	} {
		c.write(schema.ResultsFooter{}, append(unsatRows(0, 1, 3), last))
		c.expect(want)
	}
}

func TestASplitCubeIsRefutedOnlyByChildrenThatCoverIt(t *testing.T) {
	c := newCourtroom(t)
	rows := append(unsatRows(0, 1, 3), schema.Result{Cube: 2, Status: solver.Timeout})
	halves := []schema.Child{
		{Cube: 2, Fixed: split.Path{-3}, Status: solver.Unsat},
		{Cube: 2, Fixed: split.Path{3}, Status: solver.Timeout},
		{Cube: 2, Fixed: split.Path{3, 4}, Status: solver.Unsat},
	}
	for _, trial := range []struct {
		want string
		last schema.Child
	}{
		{"undecided", schema.Child{Cube: 2, Fixed: split.Path{3, -4}, Status: solver.Timeout}},
		{"undecided", schema.Child{Cube: 2, Fixed: split.Path{3, 4}, Status: solver.Unsat}},
		{"undecided", schema.Child{Cube: 2, Fixed: split.Path{3, -4, 1}, Status: solver.Unsat}},
		{"undecided", schema.Child{Cube: 1, Fixed: split.Path{3, -4}, Status: solver.Unsat}},
		{"different", schema.Child{Cube: 2, Fixed: split.Path{3, -4}, Status: solver.Sat, Counterexample: new("0110")}},
		{"equivalent: oracle refuted every cube, 1 of them in parts", schema.Child{Cube: 2, Fixed: split.Path{3, -4}, Status: solver.Unsat}},
	} {
		c.write(schema.ResultsFooter{}, rows, append(halves, trial.last)...)
		c.expect(trial.want)
	}
	c.must(schema.Children.Write(c.Dir, schema.ChildrenFooter{Problem: "other"}, slices.Values(halves)))
	c.expect("children.parquet belongs to another problem")
}

func TestShardsMergeOnlyWithTheirFellows(t *testing.T) {
	c := newCourtroom(t)
	first, second := schema.Shard{Index: 0, Count: 2}, schema.Shard{Index: 1, Count: 2}
	c.write(schema.ResultsFooter{Shard: first}, unsatRows(0, 1, 2, 3))
	c.expect("undecided: 4 of 4 cubes are refuted; missing shards: 1/2")

	c.write(schema.ResultsFooter{Shard: first}, unsatRows(0, 2))
	c.must(os.Link(first.Results().In(c.Dir), second.Results().In(c.Dir)))
	c.expect("it was written as shard-0-of-2")
	for want, footer := range map[string]schema.ResultsFooter{
		"equivalent":               {Shard: second},
		"another problem":          {Shard: second, Problem: "other"},
		"different solvers":        {Shard: second, Solver: "other"},
		"different lists of cubes": {Shard: second, Listing: "other"},
		"in different ways":        {Shard: schema.Shard{Index: 1, Count: 3}},
	} {
		c.must(second.Remove(c.Dir))
		c.write(footer, unsatRows(1, 3))
		c.expect(want)
		c.must(footer.Shard.Remove(c.Dir))
	}

	c.write(schema.ResultsFooter{Shard: second}, unsatRows(1))
	c.expect("undecided: 3 of 4")
	c.must(os.Truncate(second.Results().In(c.Dir), 100))
	c.expect("is damaged")
	c.write(schema.ResultsFooter{}, unsatRows(0))
	c.expect("undecided: 1 of 4 cubes are refuted; the shards beside solve/results.parquet were not read")
}
