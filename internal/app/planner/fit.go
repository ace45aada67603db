package planner

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/lecast/lecast/internal/engine"
	"github.com/lecast/lecast/internal/system/units"
	"github.com/lecast/lecast/runner/config"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
	"github.com/lecast/lecast/stages/sample"
)

// horizon is the wall time, in seconds, beyond which no one would wait for a proof.
const horizon = 30 * 24 * 60 * 60

// Plan is what the stages after the planner are to do.
type Plan struct {
	schema.TrialsFooter
	// Choice is fitted to this run's timeout, and Reusable to none.
	Choice   Choice `json:"-"`
	Reusable Choice `json:"-"`
	// Notice tells the user what was chosen, and how long it should take.
	Notice string `json:"notice"`

	// refuted counts the cubes that earlier runs have solved, if that matters to the timeout.
	refuted int64
}

// Load reads the planner's choice, and fits it to the stage's cores and to the job's
// deadline. Only with a deadline does it use the job's store and its scratch folder.
func (s Stage) Load(ctx context.Context, job stages.Job) (Plan, error) {
	footer, err := schema.Trials.Footer(job.In)
	if err != nil {
		return Plan{}, err
	}
	p := Plan{TrialsFooter: footer}
	err = config.ReadFile(schema.ChoiceYAML.In(job.In), func(root *yaml.Node, _ string) error {
		layer, _, err := choiceOptions().Section(root, "", ".")
		p.Choice = config.Build[Choice](config.Changes(config.Build[Choice](), s.Asked), layer)
		return err
	})
	if usable := func(cores int) float64 { return float64(max(1, min(int64(cores), p.Chosen.Cubes))) }; s.Cores != p.Cores {
		p.Chosen.Wall, p.Cores = p.Chosen.Wall*usable(p.Cores)/usable(s.Cores), s.Cores
	}
	if settings := &p.Choice.Solve; settings.Sequential && settings.SequentialSolver == "" && s.Asked.Solve.Solver == engine.Auto {
		// The solver that is best on small cubes need not be on the whole miter.
		settings.SequentialSolver = cmp.Or(p.Sequential, engine.Strongest())
	}
	unhurried := p
	unhurried.fit(0, 0, job.Workers)
	p.Reusable = unhurried.Choice
	if err == nil && !p.Decided && wantsAll(p.Choice.Sample) && overruns(p.Chosen, job.Deadline) {
		p.refuted, err = refutedEarlier(ctx, job, p.Choice)
	}
	p.fit(s.Timeout, time.Until(job.Deadline), job.Workers)
	return p, err
}

func (p *Plan) fit(timeout, left time.Duration, workers int) {
	proving, hasSample := wantsAll(p.Choice.Sample), p.Decided || p.sizeCubes(timeout, left, workers)
	if p.fitOutputs(proving, hasSample, timeout, left); p.Choice.Solve.ByOutput.Only && !hasSample {
		p.Notice = "no sample of the whole miter's cubes would finish, so each group of outputs gets cubes of its own"
		return
	}
	const forecastCubes = 32
	chosen := trial{choice: p.Choice, Trial: p.Chosen, refuted: p.refuted}
	listable := chosen.Cubes <= 1<<listedBits
	switch {
	case p.Decided:
		p.Notice = fmt.Sprintf("%s decided it during the trials", chosen.Choice)
	case chosen.LowerBound:
		p.Notice = chosen.Choice + ", with no forecast"
	case proving && timeout > 0 && left <= 0 && listable:
		p.Notice = fmt.Sprintf("--timeout %s is used up (%s)", timeout, price(chosen, p.Cores))
	case proving && timeout > 0 && chosen.wall() > left.Seconds():
		p.Notice = tooSlow(chosen, p.Cores, timeout)
		if p.Sequential != "" {
			p.Notice += fmt.Sprintf(". One run of %s in one piece cannot be forecast, and may cost far less", p.Sequential)
		}
		reached := float64(p.refuted) + timeout.Seconds()*float64(workers)*float64(chosen.Cubes)/chosen.Seconds
		if chosen.Cubes <= sample.MostDrawn || listable && reached < sample.MostDrawn/2 {
			// In random order, the cubes that there is time for give a forecast too.
			p.Choice.Sample.Budget = timeout
		}
		if listable {
			p.Notice += ". Solved cubes are kept, so each such run has less to do"
		} else {
			// The trial's own cubes are cached, and a larger sample starts with them.
			p.Choice.Sample.Size = max(sample.Size(chosen.Solved), forecastCubes)
		}
	case proving && p.Sequential != "" && (!listable || chosen.Wall > horizon):
		p.Notice = fmt.Sprintf("the best forecast is out of reach (%s), so %s runs in one piece, for a time that cannot be forecast",
			price(chosen, p.Cores), p.Sequential)
		p.Choice = p.Choice.inOnePiece(p.Sequential)
	case proving && !listable:
		p.Notice = fmt.Sprintf("out of reach, so only a sample is solved (%s)", price(chosen, p.Cores))
		p.Choice.Sample.Size = forecastCubes
		p.fitOutputs(false, hasSample, timeout, left)
	default:
		p.Notice = price(chosen, p.Cores)
	}
}

func price(t trial, cores int) string {
	cubes := ""
	if t.Cubes > 1 {
		cubes = fmt.Sprintf(", %s cubes", units.Count(float64(t.Cubes)))
	}
	if t.refuted > 0 {
		cubes += fmt.Sprintf(" with %s left", units.Count(float64(t.Cubes-t.refuted)))
	}
	about := "about"
	if t.Solved == 0 && !t.choice.Solve.ByOutput.Only {
		about = "roughly" // priced, not measured
	}
	return fmt.Sprintf("%s%s: %s %s on %s", t.Choice, cubes, about, units.Duration(t.rest().Wall), units.Plural(cores, "core"))
}

func tooSlow(t trial, cores int, timeout time.Duration) string {
	const mostCores = 1e9
	notice := fmt.Sprintf("nothing can finish within --timeout %s. The best forecast is %s", timeout, price(t, cores))
	if needed := math.Max(float64(cores+1), math.Ceil(t.rest().Seconds/timeout.Seconds())); needed < mostCores {
		notice += fmt.Sprintf(". To finish in time would take %s cores", units.Count(needed))
	}
	return notice
}
