package e2e

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/testkit"
	"github.com/lecast/lecast/internal/testkit/drive"
	"github.com/lecast/lecast/schema"
)

// duckDB returns a function that runs a query in dir, and gives its rows as text.
func duckDB(t *testing.T, dir string) func(sql string) [][]string {
	node := testkit.Tool(t, "node")
	if drive.Execute(t, ".", node, "-e", `require("@duckdb/node-api")`).Code != 0 {
		testkit.Missing(t, "NODE_PATH has no @duckdb/node-api")
	}
	script, _ := filepath.Abs("testdata/duckdb.cjs")
	return func(sql string) [][]string {
		t.Helper()
		var results [][][]string
		if f := drive.Execute(t, dir, node, script, sql); f.Code != 0 || json.Unmarshal([]byte(f.Stdout), &results) != nil {
			t.Fatalf("%s\n%s", sql, f.Stderr)
		}
		return results[0]
	}
}

func TestDuckDBReadsEveryTable(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	query := duckDB(t, dir)
	examples, _ := filepath.Abs("..")
	pair := []string{examples + "/examples/circuits/bubble-4x4.aig", examples + "/examples/circuits/pancake-4x4.aig"}
	if err := os.WriteFile(filepath.Join(dir, "matrix.yaml"), []byte("experiment: {solvers: [sim]}"), 0o666); err != nil {
		t.Fatal(err)
	}
	drive.Lecast(t, dir, 0, append([]string{"run", "-c", "matrix.yaml"}, drive.Set("parse.left="+pair[0], "parse.right="+pair[1])...)...)
	drive.Lecast(t, dir, 0, slices.Concat([]string{"tune", "--solver", "sim"}, pair)...)
	drive.Lecast(t, dir, 0, slices.Concat([]string{"check"}, pair, drive.Set("reduce.scope=each"))...)
	drive.Lecast(t, dir, 0, "run", "-c", examples+"/pipeline.yaml", "--set", "solve.sequential=true")
	// The tables about registers need a design that has some, and that synthesis reads in its own way.
	testkit.Tool(t, "yosys")
	const clocked = "module top(input clk, a, b, output reg q); always @(posedge clk) (* parallel_case *) case (1'b1) a: q <= 0; b: q <= n; endcase wire n = a ^ q; endmodule"
	if err := os.WriteFile(filepath.Join(dir, "clocked.v"), []byte(clocked), 0o666); err != nil {
		t.Fatal(err)
	}
	drive.Lecast(t, dir, 0, "check", "clocked.v", "clocked.v", "--out", "clocked")

	var documented []string
	for _, table := range schema.Catalogue() {
		for _, file := range table.Files {
			path := file.In("artifacts")
			documented = append(documented, filepath.Join(dir, path), filepath.Join(dir, file.In("clocked")))
			if _, err := os.Stat(filepath.Join(dir, path)); err != nil {
				path = file.In("clocked")
			}
			var want [][]string
			for _, column := range table.Columns {
				want = append(want, []string{column.Name, column.Type})
			}
			// The first statement reads every value, and the last gives the result.
			got := query(fmt.Sprintf("CREATE TABLE t AS FROM '%s'; SELECT column_name, lower(column_type) FROM (DESCRIBE t)", path))
			if !slices.EqualFunc(got, want, slices.Equal) {
				t.Errorf("%s has %v, want %v", file, got, want)
			}
		}
	}
	written, _ := filepath.Glob(filepath.Join(dir, "*/*/*.parquet"))
	for _, path := range written {
		if !slices.Contains(documented, path) {
			t.Errorf("%s is not in the catalogue", path)
		}
	}

	got := query(`SELECT count(*), sum(weight), min(len(literals)), count(conflicts) FROM 'artifacts/sample/cubes.parquet'
		JOIN 'artifacts/solve/results.parquet' USING (cube) WHERE status = 'unsat'`)
	if !slices.Equal(got[0], []string{"64", "1", "6", "64"}) {
		t.Errorf("the cubes and their results add up to %v", got)
	}
	guide, _ := os.ReadFile("../artifacts/README.md")
	snippets := regexp.MustCompile("(?s)```sql\n(.*?)```").FindAllSubmatch(guide, -1)
	if len(snippets) == 0 {
		t.Error("the guide has no queries")
	}
	for _, snippet := range snippets {
		if len(query(string(snippet[1]))) == 0 {
			t.Errorf("no rows from\n%s", snippet[1])
		}
	}
}
