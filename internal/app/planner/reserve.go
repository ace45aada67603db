package planner

import (
	"math"
	"time"

	"github.com/lecast/lecast/internal/cube/forecast"
	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/stages/sample"
)

// Reserve is the part of a timeout that the sweep and the planner leave for a forecast.
func Reserve(timeout time.Duration, drawn sample.Stage) time.Duration {
	if !wantsAll(drawn) {
		return timeout / 2
	}
	return min(timeout/5, 15*time.Second)
}

// longestCube is the most seconds that a cube may take, for enough of them to finish in some time.
func longestCube(within time.Duration, workers int) float64 {
	return within.Seconds() * float64(workers) / forecast.Trusted
}

// sizeCubes makes the cubes of a priced solver small enough for a sample to finish in time. It reports whether any sample can.
func (p *Plan) sizeCubes(timeout, left time.Duration, workers int) bool {
	// A price can be off by a factor of 3, and the cubes may have only half of the reserve.
	const doubt, longestUnhurried = 8, 30
	chosen := &p.Chosen
	if chosen.LowerBound || len(p.ByOutput) == 0 || p.Choice.Solve.ByOutput.Only {
		return !chosen.LowerBound
	}
	cube, isProof := chosen.Seconds/float64(chosen.Cubes), wantsAll(p.Choice.Sample)
	switch {
	case timeout == 0:
		return cube <= longestUnhurried || chosen.Solved > 0
	case !p.Choice.priced() || isProof && chosen.Wall <= left.Seconds() || p.refuted >= forecast.Trusted || cube <= longestCube(left/4, workers):
		return true
	}
	// The size follows the timeout and not the time left, so that the next run finds the same cubes.
	depth := depthOf(chosen.Cubes) + max(0, int(math.Ceil(math.Log2(doubt*cube/longestCube(Reserve(timeout, p.Choice.Sample), workers)))))
	if depth > partition.MaxSelectors {
		return false
	}
	if depth > depthOf(chosen.Cubes) {
		p.Choice, chosen.Cubes, chosen.Solved, p.refuted = p.Choice.fixing(depth), 1<<depth, 0, 0
	}
	return true
}
