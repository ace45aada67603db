package sat_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/engine/sat"
	"github.com/lecast/lecast/internal/testkit"
)

type formula [][]sat.Lit

func newVars(s *sat.Solver, n int) []sat.Var {
	vars := make([]sat.Var, n)
	for i := range vars {
		vars[i] = s.NewVar()
	}
	return vars
}

func randomLits(random *rand.Rand, vars []sat.Var, n int) []sat.Lit {
	lits := make([]sat.Lit, n)
	for i := range lits {
		lits[i] = vars[random.IntN(len(vars))].Lit().NotIf(random.IntN(2) == 0)
	}
	return lits
}

func (f formula) holds(value func(sat.Lit) bool) bool {
	return !slices.ContainsFunc(f, func(clause []sat.Lit) bool { return !slices.ContainsFunc(clause, value) })
}

func (f formula) satisfiable(vars int) bool {
	for row := range 1 << vars {
		if f.holds(func(l sat.Lit) bool { return (row>>l.Var()&1 != 0) != l.Negated() }) {
			return true
		}
	}
	return false
}

func (f formula) assuming(lits []sat.Lit) formula {
	return slices.AppendSeq(slices.Clone(f), slices.Chunk(lits, 1))
}

func (f formula) inside(scope []sat.Var) formula {
	return slices.DeleteFunc(slices.Clone(f), func(clause []sat.Lit) bool {
		return slices.ContainsFunc(clause, func(l sat.Lit) bool { return !slices.Contains(scope, l.Var()) })
	})
}

func (f formula) dimacs(vars int) string {
	var text strings.Builder
	fmt.Fprintf(&text, "p cnf %d %d\n", vars, len(f))
	for _, clause := range f {
		for _, l := range clause {
			if l.Negated() {
				text.WriteByte('-')
			}
			fmt.Fprint(&text, l.Var()+1, " ")
		}
		text.WriteString("0\n")
	}
	return text.String()
}

func TestScopedQueriesAgreeWithBruteForce(t *testing.T) {
	var s sat.Solver
	answers := map[sat.Status]int{}
	for seed := range 400 {
		random := testkit.Random(seed)
		s.Reset()
		vars := newVars(&s, 4+random.IntN(7))
		var f formula
		for range 20 {
			for range random.IntN(5) {
				f = append(f, randomLits(random, vars, 2+random.IntN(4)))
				s.AddClause(f[len(f)-1]...)
			}
			random.Shuffle(len(vars), func(i, j int) { vars[i], vars[j] = vars[j], vars[i] })
			scope := vars[random.IntN(3):]
			assumptions := randomLits(random, scope, random.IntN(4))
			status := s.Solve(t.Context(), sat.Query{Scope: scope, Assumptions: assumptions})
			answers[status]++
			if status == sat.Sat && !f.inside(scope).assuming(assumptions).holds(s.Value) {
				t.Fatalf("seed %d: the model breaks a clause", seed)
			}
			if status != sat.Sat && f.assuming(assumptions).satisfiable(len(vars)) {
				t.Fatalf("seed %d: status %d for a satisfiable query", seed, status)
			}
		}
	}
	if answers[sat.Sat] < 1000 || answers[sat.Unsat] < 1000 {
		t.Errorf("the queries are lopsided: %v", answers)
	}
}

// The formulas are at the threshold of random 3-SAT, and large enough for
// restarts and for reductions of the learnt clauses.
func TestHardQueriesAgreeWithCaDiCaL(t *testing.T) {
	cadical := testkit.Tool(t, "cadical")
	seeds := 8
	if testing.Short() {
		seeds = 1
	}
	for seed := range seeds {
		random := testkit.Random(seed)
		var s sat.Solver
		vars := newVars(&s, 190)
		var f formula
		for range 790 {
			f = append(f, randomLits(random, vars, 3))
			s.AddClause(f[len(f)-1]...)
		}
		for assumed := 4; assumed >= 0; assumed-- {
			assumptions := randomLits(random, vars, assumed)
			status := sat.Unknown
			for status == sat.Unknown {
				s.Solve(t.Context(), sat.Query{Scope: vars[random.IntN(20):], Conflicts: 100})
				status = s.Solve(t.Context(), sat.Query{Scope: vars, Assumptions: assumptions, Conflicts: 1500})
			}
			command := exec.Command(cadical, "-q", "-n")
			command.Stdin = strings.NewReader(f.assuming(assumptions).dimacs(len(vars)))
			var exit *exec.ExitError
			if err := command.Run(); !errors.As(err, &exit) {
				t.Fatalf("cadical gave no answer: %v", err)
			}
			if want := map[int]sat.Status{10: sat.Sat, 20: sat.Unsat}[exit.ExitCode()]; status != want {
				t.Fatalf("seed %d: status %d, want %d", seed, status, want)
			}
			if status == sat.Sat && !f.assuming(assumptions).holds(s.Value) {
				t.Fatalf("seed %d: the model breaks a clause", seed)
			}
		}
	}
}

// pigeons puts one more pigeon than holes into the holes.
func pigeons(s *sat.Solver, holes int) (scope []sat.Var) {
	for pigeon := range holes + 1 {
		var somewhere []sat.Lit
		for hole, v := range newVars(s, holes) {
			for other := range pigeon {
				s.AddClause(v.Lit().Not(), scope[other*holes+hole].Lit().Not())
			}
			scope, somewhere = append(scope, v), append(somewhere, v.Lit())
		}
		s.AddClause(somewhere...)
	}
	return scope
}

func TestBudgetsAndCancellationStopTheSearch(t *testing.T) {
	var s sat.Solver
	scope := pigeons(&s, 14)
	if s.Solve(t.Context(), sat.Query{Scope: scope, Conflicts: 500}) != sat.Unknown || s.Stats().Conflicts != 500 {
		t.Errorf("a budget of 500 conflicts spent %d", s.Stats().Conflicts)
	}
	before := s.Stats().Ticks
	if s.Solve(t.Context(), sat.Query{Scope: scope, Ticks: 1e5}) != sat.Unknown || s.Stats().Ticks-before > 2e5 {
		t.Errorf("a budget of 100,000 ticks spent %d", s.Stats().Ticks-before)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if s.Solve(ctx, sat.Query{Scope: scope}) != sat.Unknown {
		t.Error("a cancelled query was answered")
	}
}

func TestResetLeavesNoTrace(t *testing.T) {
	var s sat.Solver
	var spent [2]sat.Stats
	for i := range spent {
		s.Reset()
		if s.Solve(t.Context(), sat.Query{Scope: pigeons(&s, 7)}) != sat.Unsat {
			t.Fatal("eight pigeons fit in seven holes")
		}
		spent[i] = s.Stats()
	}
	if spent[1].Conflicts != 2*spent[0].Conflicts || spent[1].Ticks != 2*spent[0].Ticks {
		t.Errorf("the second run differs from the first: %v", spent)
	}
}

func TestUnitAndEmptyClauses(t *testing.T) {
	var s sat.Solver
	vars := newVars(&s, 2)
	a, b := vars[0].Lit(), vars[1].Lit()
	s.AddClause(a.Not(), b)
	s.AddClause(a)
	if s.Solve(t.Context(), sat.Query{Scope: vars[:1]}) != sat.Sat {
		t.Error("a unit alone is satisfiable")
	}
	if s.Solve(t.Context(), sat.Query{Scope: vars, Assumptions: []sat.Lit{b.Not()}}) != sat.Unsat {
		t.Error("a unit did not reach a variable that an earlier query left out")
	}
	s.AddClause()
	if s.Solve(t.Context(), sat.Query{}) != sat.Unsat {
		t.Error("the empty clause is satisfiable")
	}
}
