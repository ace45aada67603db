package planner

import (
	"strings"
	"testing"
	"time"

	"github.com/lecast/lecast/runner/config"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages/partition"
	"github.com/lecast/lecast/stages/sample"
)

func TestAPlanIsFittedToTheTimeThereIs(t *testing.T) {
	const day = 24 * 60 * 60
	for _, c := range []struct {
		name       string
		cubes      int64
		wall       float64
		timeout    time.Duration
		sequential string
		notice     string
		kind       partition.Kind
		all        bool
	}{
		{"in time", 256, 30, time.Minute, "cadical", "about 30 s on 2 cores", partition.Inputs, true},
		{"no timeout", 1 << 20, 2 * day, 0, "cadical", "about 2 days", partition.Inputs, true},
		{"too slow", 256, 600, time.Minute, "cadical", "would take 20 cores", partition.Inputs, false},
		{"hopeless, with a timeout", 1 << 40, 900 * day, time.Minute, "", "nothing can finish", partition.Inputs, false},
		{"hopeless, with a SAT solver", 1 << 40, 900 * day, 0, "cadical", "cadical runs in one piece", partition.None, true},
		{"hopeless, with none", 1 << 40, 900 * day, 0, "", "only a sample", partition.Inputs, false},
		{"too many cubes to list", 1 << 30, day, 0, "", "only a sample", partition.Inputs, false},
	} {
		p := Plan{Choice: config.Build[Choice]().withSolver("sim").withKind(partition.Inputs)}
		p.TrialsFooter = schema.TrialsFooter{Cores: 2, Sequential: c.sequential, Chosen: schema.Trial{Cubes: c.cubes, Solved: 4, Seconds: 2 * c.wall, Wall: c.wall}}
		p.fit(c.timeout, c.timeout, 2)
		if !strings.Contains(p.Notice, c.notice) || p.Choice.Partition.Kind != c.kind || wantsAll(p.Choice.Sample) != c.all {
			t.Errorf("%s: %q, %s, %+v", c.name, p.Notice, p.Choice, p.Choice.Sample)
		}
		if drawn := p.Choice.Sample; c.cubes > 1<<listedBits && c.kind != partition.None && drawn.Size == sample.All {
			t.Errorf("%s: the run would list all of %d cubes", c.name, c.cubes)
		}
	}
}

func TestARunThatCannotFinishIsFittedForAForecast(t *testing.T) {
	const timeout = 30 * time.Second
	for name, c := range map[string]struct {
		chosen         schema.Trial
		groups         int
		left           time.Duration
		surveys, alone bool
	}{
		"long cubes":              {schema.Trial{Cubes: 1 << 18, Seconds: 4e6}, 1, 6 * time.Second, false, false},
		"unlike outputs":          {schema.Trial{Cubes: 1 << 18, Seconds: 4e6}, 3, 6 * time.Second, true, false},
		"too wide for any cubes":  {schema.Trial{Cubes: 1 << 62, Seconds: 1e30}, 1, 6 * time.Second, true, true},
		"no forecast":             {schema.Trial{Cubes: 1, LowerBound: true}, 1, 6 * time.Second, true, true},
		"no forecast, a long run": {schema.Trial{Cubes: 1, LowerBound: true}, 1, 25 * time.Second, true, false},
	} {
		p := Plan{Choice: config.Build[Choice]().withSolver("sim").fixing(depthOf(c.chosen.Cubes))}
		c.chosen.Wall = c.chosen.Seconds / 2
		p.TrialsFooter = schema.TrialsFooter{Cores: 2, Chosen: c.chosen, ByOutput: []string{"sim"}, Groups: c.groups}
		p.fit(timeout, c.left, 2)
		if by := p.Choice.Solve.ByOutput; (len(by.Solvers) > 0) != c.surveys || by.Only != c.alone || by.Prove != c.surveys {
			t.Errorf("%s: %+v", name, by)
		}
		if cube := c.chosen.Seconds / float64(p.Choice.Partition.Cubes); !c.alone && 30*cube/2 > c.left.Seconds()/2 {
			t.Errorf("%s: 30 cubes of %g s do not fit", name, cube)
		}
	}
}

func TestAHeadStartThatCannotFinishIsARandomSample(t *testing.T) {
	slow, due := trial{Trial: schema.Trial{Cubes: 256, Seconds: 14400, Wall: 7200}}, time.Now().Add(time.Hour)
	resumed := slow
	resumed.refuted = 200
	if headStartSize(slow, due) == sample.All || headStartSize(resumed, due) != sample.All || headStartSize(slow, time.Time{}) != sample.All {
		t.Error("only a proof that overruns its time should be sampled")
	}
}

func TestSimulationCubesAreNeitherTinyNorTooMany(t *testing.T) {
	for seconds := 0.001; seconds < 1e7; seconds *= 3 {
		depth := pricedDepth(seconds, 2)
		if cube := seconds / float64(int64(1)<<depth); depth > listedBits || depth > 0 && cube < 0.01 || cube > 20 {
			t.Errorf("%g s in 2^%d cubes", seconds, depth)
		}
	}
}
