package targets

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/lecast/lecast/internal/testkit"
	"github.com/lecast/lecast/internal/testkit/drive"
)

// overhead returns the wall time of each cube of a one-job run, beyond the solver's own CPU time.
func overhead(b *testing.B, run drive.Finished) time.Duration {
	b.Helper()
	result := run.Result(b)
	return (run.Wall - time.Duration(result.Estimate.Seconds.Total*float64(time.Second))) / time.Duration(result.Cubes.Total)
}

// BenchmarkMillionCubes has the size of the paper's largest partitioning. All eight stages count.
func BenchmarkMillionCubes(b *testing.B) {
	for b.Loop() {
		dir := drive.Sorters(b, 6, 4, "")
		run := drive.Lecast(b, dir, 0, append(drive.ByCubes("sim", "partition.kind=inputs", "partition.cubes=1048576", "aggregate.report=true"), "--jobs", "1")...)
		files := 0
		if err := fs.WalkDir(os.DirFS(filepath.Join(dir, "artifacts")), ".", func(_ string, _ fs.DirEntry, err error) error {
			files++
			return err
		}); err != nil {
			b.Fatal(err)
		}
		each := overhead(b, run)
		b.ReportMetric(each.Seconds()*1e3, "ms/cube")
		b.ReportMetric(run.Megabytes(), "MB")
		b.ReportMetric(float64(files), "files")
		if each > 200*time.Microsecond || run.Megabytes() > 300 || files > 200 {
			b.Errorf("%v a cube, %.0f MB and %d files; the targets are 0.2 ms, 300 MB and no file for each cube", each, run.Megabytes(), files)
		}
	}
}

// BenchmarkExternalSolverOverhead counts all eight stages.
func BenchmarkExternalSolverOverhead(b *testing.B) {
	testkit.Tool(b, "cadical")
	for b.Loop() {
		each := overhead(b, drive.Lecast(b, drive.Sorters(b, 5, 4, ""), 0, append(drive.ByCubes("cadical", "partition.kind=inputs", "partition.cubes=1024"), "--jobs", "1")...))
		if b.ReportMetric(each.Seconds()*1e3, "ms/cube"); each > 5*time.Millisecond {
			b.Errorf("%v a cube; the target is 5 ms", each)
		}
	}
}
