package progress

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/lecast/lecast/runner"
	"github.com/lecast/lecast/schema"
)

func TestPlainLinesGiveDoneElapsedAndRemaining(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		var announced string
		display := New(&out, func(_ schema.Stage, progress string) { announced = progress })
		meter := display.Started(schema.Solve)
		meter.Count("cubes", 50, 100) // cached cubes must not flatter the rate
		meter.Count("cubes", 59, 100)
		meter.Count("cubes", 58, 100)
		time.Sleep(firstLine + tick + time.Millisecond)
		display.Finished(runner.Report{Name: schema.Solve, Status: runner.Ran, Reason: "first run", Seconds: 3, Notices: []string{"port \x1b[2Jx"}})
		display.Close()

		const progress = "59/100 cubes, 2.25 s elapsed, 10.2 s remaining"
		want := "solve      " + progress + "\nsolve      ran        first run (3 s)\nnote: port \uFFFD[2Jx\n"
		if out.String() != want || announced != progress {
			t.Fatalf("got\n%s\nwant\n%s\nand announced %q", out.String(), want, announced)
		}
	})
}
