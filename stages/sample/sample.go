// Package sample is the stage that picks the cubes to solve, and weighs them.
package sample

import (
	"context"
	"fmt"
	"iter"
	"math/rand/v2"
	"time"

	"github.com/lecast/lecast/internal/cube/forecast"
	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/system/units"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

// Method names a way to draw cubes.
type Method string

// The methods. Auto is Weighted, which also pays where the weights are equal.
const (
	Auto     Method = "auto"
	Uniform  Method = "uniform"
	Weighted Method = "weighted"
)

const (
	// MostListed is the longest table that the later stages hold in a few gigabytes.
	MostListed = 1 << 24
	// MostDrawn is how many cubes are listed when only a precision or a budget ends the sample.
	MostDrawn = 1 << 14
	// weightSeed is apart from the sample's, so that a cube weighs the same in every sample.
	weightSeed = 1
)

// Stage holds the parameters.
type Stage struct {
	Size      Size          `key:"size" default:"all" help:"How many cubes to solve: all, or a number. With a precision or a budget it is the most, and all lists up to 16,384."`
	Method    Method        `key:"method" default:"auto" oneof:"auto uniform weighted" help:"weighted, which auto takes, draws one cube from each stratum of like weights. uniform is the paper's simple random sample."`
	Seed      uint64        `key:"seed" default:"1" help:"The seed of the draws. A larger sample from the same seed starts with the smaller one."`
	Precision float64       `key:"precision" default:"0" range:"[0,1)" help:"Stop once the 95% interval is this narrow: 0.1 is ±10%. 0 is off."`
	Budget    time.Duration `key:"budget" default:"0s" help:"Stop solving the sample within this time. Near its end, no cube starts that is unlikely to finish. 0s is off."`
}

// Spec implements [stages.Stage].
func (Stage) Spec() stages.Spec {
	return stages.Spec{Name: schema.Sample, Version: 1, Reads: schema.ProblemFiles()}
}

// Run implements [stages.Stage].
func (s Stage) Run(_ context.Context, job stages.Job) (stages.Outcome, error) {
	frame, err := LoadFrame(job.In)
	if err != nil {
		return stages.Outcome{}, err
	}
	return stages.Outcome{}, s.List(frame, job.Out)
}

// Frame is a problem's cubes with their weights, from which any number of samples can be drawn.
type Frame struct {
	problem    schema.Problem
	weights    partition.Weights
	population forecast.Population
}

// LoadFrame reads a problem, and weighs its cubes.
func LoadFrame(dir schema.Dir) (f Frame, err error) {
	if f.problem, err = schema.LoadProblem(dir); err != nil || f.problem.Cubes == 0 {
		return f, err
	}
	f.weights = f.problem.Rule.Weights(f.problem.Circuit.Graph, weightSeed)
	f.population = forecast.NewPopulation(f.problem.Rule, f.weights)
	return f, nil
}

// List writes the table of the cubes to solve.
func (s Stage) List(f Frame, dir schema.Dir) error {
	cubes, size := f.problem.Cubes, s.listed(f.problem.Cubes)
	if size > MostListed {
		return fmt.Errorf("sample.size: %s cubes are too many to list, and the most is %s; "+
			"forecast their cost from a sample (`lecast estimate`, or sample.size=64), or choose a partitioning with fewer cubes",
			units.Whole(size), units.Whole(MostListed))
	}
	footer := schema.CubesFooter{
		Problem: f.problem.Problem, Total: cubes, All: true,
		ExactWeights: cubes == 0 || f.weights.Exact(), Heaviest: f.population.Heaviest, Unlocated: f.population.Unlocated,
	}
	rows := everyCube(cubes)
	if size < cubes || cubes > 0 && s.stopsEarly() {
		footer.All, footer.Weighted, footer.Precision, footer.Budget = false, s.Method != Uniform, s.Precision, s.Budget
		rows = drawn(s.draw(f.population, cubes, int(size)))
	}
	return schema.Cubes.Write(dir, footer, func(yield func(schema.Cube) bool) {
		for row := range rows {
			row.Literals, row.Weight = f.problem.Literals(row.Cube), f.weights.Of(row.Cube)
			if !yield(row) {
				return
			}
		}
	})
}

func (s Stage) stopsEarly() bool { return s.Precision > 0 || s.Budget > 0 }

// listed returns how many rows the table gets.
func (s Stage) listed(cubes int64) int64 {
	switch {
	case s.Size != All:
		return min(int64(s.Size), cubes)
	case s.stopsEarly():
		return min(MostDrawn, cubes)
	}
	return cubes
}

func (s Stage) draw(population forecast.Population, cubes int64, size int) forecast.Sample {
	random := rand.New(rand.NewPCG(s.Seed, 0))
	if s.Method == Uniform {
		return forecast.Uniform(cubes, size, random)
	}
	return population.Stratified(size, random)
}

func everyCube(cubes int64) iter.Seq[schema.Cube] {
	return func(yield func(schema.Cube) bool) {
		for cube := range partition.Cube(cubes) {
			if !yield(schema.Cube{Cube: cube, StandsFor: 1}) {
				return
			}
		}
	}
}

func drawn(sample forecast.Sample) iter.Seq[schema.Cube] {
	return func(yield func(schema.Cube) bool) {
		for i, standsFor := range sample.StandsFor(len(sample.Draws)) {
			row := schema.Cube{Cube: sample.Draws[i].Cube, StandsFor: standsFor}
			if sample.Stratified {
				row = row.WithDraw(sample.Draws[i])
			}
			if !yield(row) {
				return
			}
		}
	}
}
