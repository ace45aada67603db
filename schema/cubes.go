package schema

import (
	"fmt"
	"time"

	"github.com/lecast/lecast/internal/cube/forecast"
	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/system/digest"
)

// Cube is a row of cubes.parquet.
type Cube struct {
	Cube      partition.Cube `column:"cube" help:"The cube's number, from 0."`
	Literals  []cnf.Lit      `column:"literals" help:"The unit clauses that confine partition.cnf to the cube."`
	Weight    float64        `column:"weight" help:"The cube's share of all input words."`
	StandsFor float64        `column:"stands_for" help:"How many cubes it stands for when the whole table is solved. The estimate is the sum of this times the cost."`
	Rank      *int64         `column:"rank" help:"In a weighted sample, its place among all cubes, heaviest first. Otherwise null, like the next three."`
	Share     *float64       `column:"share" help:"Its expected share of the cost. Within a stratum, its chance is in proportion to this."`
	Stratum   *float64       `column:"stratum" help:"The share of the stratum that it was drawn from."`
	Splits    *int           `column:"splits" help:"The earlier row, from 0, whose stratum gave that one up. -1 in the first row."`
}

// CubesFooter says how the cubes were chosen.
type CubesFooter struct {
	Problem digest.Sum `json:"problem"`
	// Total is the number of cubes in the partitioning.
	Total int64 `json:"total"`
	// All says that the table lists every cube, in order of number. A sample is
	// listed in the order in which it must be solved.
	All bool `json:"all"`
	// Weighted says that the sample is stratified by weight, not uniform.
	Weighted bool `json:"weighted"`
	// ExactWeights is false if the weights come from random words.
	ExactWeights bool `json:"exact_weights"`
	// Heaviest is the largest weight of any cube, listed or not.
	Heaviest float64 `json:"heaviest"`
	// Unlocated is the share of the words that lie in cubes too light and too many to find.
	Unlocated float64 `json:"unlocated"`
	// Precision, unless 0, ends the sample once its interval is that narrow.
	Precision float64 `json:"precision"`
	// Budget, unless 0, ends the sample after that long.
	Budget time.Duration `json:"budget_ns"`
}

// Cubes is the sample stage's table.
var Cubes = Table[Cube, CubesFooter]{File{Sample, "cubes.parquet"}, "A cube to solve. None is listed twice."}

// CubeWeight is the part of a [Cube] that is cheap to read.
type CubeWeight struct {
	Cube   partition.Cube `column:"cube"`
	Weight float64        `column:"weight"`
}

// CubeWeights reads two columns of [Cubes].
var CubeWeights = Table[CubeWeight, CubesFooter]{File: Cubes.File}

// WithDraw returns the row with the record of its draw in a weighted sample.
func (c Cube) WithDraw(d forecast.Draw) Cube {
	c.Rank, c.Share, c.Stratum, c.Splits = &d.Rank, &d.Share, &d.Stratum, &d.Splits
	return c
}

// Sample returns the design that the rows record.
func (f CubesFooter) Sample(cubes []Cube) (forecast.Sample, error) {
	sample := forecast.Sample{Cubes: f.Total, Stratified: f.Weighted, Draws: make([]forecast.Draw, len(cubes))}
	for i, c := range cubes {
		if sample.Draws[i].Cube = c.Cube; !f.Weighted {
			continue
		}
		if c.Rank == nil || c.Share == nil || c.Stratum == nil || c.Splits == nil || !(*c.Share > 0) || i > 0 && (*c.Splits < 0 || *c.Splits >= i) {
			return sample, fmt.Errorf("row %d does not record how cube %d was drawn", i, c.Cube)
		}
		sample.Draws[i] = forecast.Draw{Cube: c.Cube, Rank: *c.Rank, Share: *c.Share, Stratum: *c.Stratum, Splits: *c.Splits}
	}
	return sample, nil
}
