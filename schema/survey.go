package schema

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lecast/lecast/internal/cube/survey"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/system/digest"
)

// Probe is a row of probes.parquet.
type Probe struct {
	Group          *int32        `column:"group" help:"The group of outputs that it is about, as in aggregate/outputs.parquet. Null for one of the whole miter, which forecasts the sequential run."`
	Solver         string        `column:"solver" help:"The solver's name."`
	Bits           string        `column:"bits" help:"The value of each fixed input. The footer lists those inputs."`
	Status         solver.Status `column:"status" help:"unsat, sat, timeout or error."`
	Seconds        float64       `column:"seconds" help:"CPU time."`
	Conflicts      *int64        `column:"conflicts" help:"Conflicts, if the solver reports them."`
	Counterexample *string       `column:"counterexample" help:"For sat, a bit for each input."`
}

// ProbesFooter says what the probes are of.
type ProbesFooter struct {
	Groups []ProbedGroup `json:"groups"`
	// Ladder has the inputs that the probes of the whole miter fix, in order.
	Ladder []int `json:"ladder"`
}

// ProbedGroup is some pairs of the reduced miter, and the inputs that their probes fix.
type ProbedGroup struct {
	Pairs  []int `json:"pairs"`
	Inputs []int `json:"inputs"`
}

// Probes is there only if solve has gone by outputs, or forecast the sequential run.
var Probes = Table[Probe, ProbesFooter]{File{Solve, "probes.parquet"}, "A solver's work on one group of outputs, or on the whole miter, with some inputs fixed."}

// Survey is what [Probes] holds.
type Survey struct {
	Groups []survey.Group
	Ladder survey.Ladder
}

// Store returns the file's digest, for the footer of the results. An empty survey has neither.
func (s Survey) Store(dir Dir) (digest.Sum, error) {
	footer, rows := ProbesFooter{Ladder: s.Ladder.Inputs}, probeRows(nil, s.Ladder.Solver, s.Ladder.Probes)
	for i, g := range s.Groups {
		footer.Groups, rows = append(footer.Groups, ProbedGroup{g.Pairs, g.Inputs}), append(rows, probeRows(new(int32(i)), g.Solver, g.Probes)...)
	}
	if len(rows)+len(s.Groups) == 0 {
		return "", Probes.Remove(dir)
	}
	if err := Probes.Write(dir, footer, slices.Values(rows)); err != nil {
		return "", err
	}
	return digest.File(Probes.In(dir))
}

func probeRows(group *int32, solverName string, probes []survey.Probe) (rows []Probe) {
	for _, p := range probes {
		row := Probe{Group: group, Solver: solverName, Bits: p.Bits, Status: p.Status, Seconds: p.Seconds}
		if p.Conflicts != solver.Unreported {
			row.Conflicts = &p.Conflicts
		}
		if p.Status == solver.Sat {
			row.Counterexample = &p.Word
		}
		rows = append(rows, row)
	}
	return rows
}

// LoadSurvey reads the one with the given digest, which is empty if there is none.
func LoadSurvey(dir Dir, sum digest.Sum, problem Problem) (s Survey, err error) {
	if sum == "" {
		return s, nil
	}
	footer, rows, err := Probes.Read(dir)
	if err != nil {
		return s, err
	}
	if actual, err := digest.File(Probes.In(dir)); err != nil || actual != sum {
		return s, Probes.Stale(dir)
	}
	s.Ladder.Inputs = footer.Ladder
	for _, g := range footer.Groups {
		if slices.ContainsFunc(g.Pairs, func(i int) bool { return i < 0 || i >= len(problem.Circuit.Pairs) }) {
			return s, Probes.Stale(dir)
		}
		s.Groups = append(s.Groups, survey.Group{Pairs: g.Pairs, Inputs: g.Inputs})
	}
	for _, row := range rows {
		p := survey.Probe{Bits: row.Bits, Status: row.Status, Cost: solver.Cost{Seconds: row.Seconds}, Word: *cmp.Or(row.Counterexample, new(""))}
		switch {
		case row.Group == nil:
			s.Ladder.Solver, s.Ladder.Probes = row.Solver, append(s.Ladder.Probes, p)
		case *row.Group < 0 || int(*row.Group) >= len(s.Groups):
			return s, Probes.Damaged(dir, fmt.Errorf("there is no group %d", *row.Group))
		default:
			g := &s.Groups[*row.Group]
			g.Solver, g.Probes = row.Solver, append(g.Probes, p)
		}
	}
	return s, nil
}

// Counterexample returns the word of the first probe that is sat, and its solver. It is nil if there is none.
func (s Survey) Counterexample() (solverName string, word *string) {
	for _, g := range append([]survey.Group{{Solver: s.Ladder.Solver, Probes: s.Ladder.Probes}}, s.Groups...) {
		if i := slices.IndexFunc(g.Probes, func(p survey.Probe) bool { return p.Status == solver.Sat }); i >= 0 {
			return g.Solver, &g.Probes[i].Word
		}
	}
	return "", nil
}

// Proved reports whether there are groups, and each is proved.
func (s Survey) Proved() bool {
	return len(s.Groups) > 0 && !slices.ContainsFunc(s.Groups, func(g survey.Group) bool { return !g.Proved() })
}
