package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/testkit/drive"
)

// prepared runs the stages before solve on a pair of [sorters], which gives 16 cubes.
func prepared(t *testing.T, bug string) (dir string) {
	t.Helper()
	dir = drive.Sorters(t, 4, 3, bug)
	drive.Lecast(t, dir, 0, "parse", "left.aig", "right.aig")
	for _, stage := range []string{"reduce", "encode", "balance", "partition", "sample"} {
		drive.Lecast(t, dir, 0, stage, "--set", "reduce.scope=none")
	}
	return dir
}

func solveShards(t *testing.T, dir string, shards ...string) {
	t.Helper()
	var runs []*background
	for _, shard := range shards {
		runs = append(runs, launch(t, dir, "solve", "--shard", shard))
	}
	for _, run := range runs {
		run.awaitExit(0)
	}
}

func TestShards(t *testing.T) {
	const bug = "011010011101"
	good, bad := prepared(t, ""), prepared(t, bug)
	aggregate := func(dir, says string) {
		t.Helper()
		if run := drive.Execute(t, dir, drive.Binary, "aggregate", "--json"); !strings.Contains(run.Stdout+run.Stderr, says) {
			t.Fatalf("want %q in\n%s%s", says, run.Stdout, run.Stderr)
		}
	}
	solveShards(t, bad, "0/3", "1/3", "2/3")
	aggregate(bad, `"inputs": "`+bug+`"`)

	drive.Lecast(t, good, 0, "solve")
	solveShards(t, good, "0/3", "2/3")
	aggregate(good, "missing shards: 1/3")
	aggregate(good, `"verdict": "undecided"`)

	drive.Lecast(t, good, 0, "solve", "--shard", "1/3", "--timeout", "1ns")
	aggregate(good, `"verdict": "undecided"`)

	solveShards(t, good, "1/3")
	aggregate(good, `"verdict": "equivalent"`)

	const middle = "artifacts/solve/shard-1-of-3.parquet"
	if err := os.Truncate(filepath.Join(good, middle), 200); err != nil {
		t.Fatal(err)
	}
	aggregate(good, "shard-1-of-3.parquet is damaged")

	if err := os.Rename(filepath.Join(good, "artifacts/solve/shard-0-of-3.parquet"), filepath.Join(bad, "artifacts/solve/shard-0-of-3.parquet")); err != nil {
		t.Fatal(err)
	}
	aggregate(bad, "shard-0-of-3.parquet belongs to another problem")

	solveShards(t, good, "0/2")
	aggregate(good, "missing shards: 1/2")

	if run := drive.Lecast(t, good, 2, "solve", "--shard", "3/3"); !strings.Contains(run.Stderr, "from 0 to N-1") {
		t.Error(run.Stderr)
	}
	if run := drive.Lecast(t, good, 2, drive.ByCubes("sim", "solve.shard=0/2")...); !strings.Contains(run.Stderr, "only for `lecast solve`") {
		t.Error(run.Stderr)
	}
}
