// Package drive runs the built binary as a user would, for tests and benchmarks.
package drive

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/lecast/lecast/internal/app/pipeline"
	"github.com/lecast/lecast/internal/system/process"
)

// Binary is the path of lecast, built once for all tests.
var Binary string

// Main is the TestMain of a package that runs the binary.
func Main(m *testing.M) {
	dir, err := os.MkdirTemp("", "lecast-e2e")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir)
	Binary = filepath.Join(dir, "lecast")
	build := exec.Command("go", "build", "-o", Binary, "github.com/lecast/lecast")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if output, err := build.CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v\n%s", err, output))
	}
	m.Run()
}

// Finished is a process that has ended.
type Finished struct {
	Code           int
	Stdout, Stderr string
	// CPU counts the children that it waited for.
	Wall, CPU time.Duration
	state     *os.ProcessState
}

// Execute runs a program in dir, whatever its exit code.
func Execute(t testing.TB, dir, program string, args ...string) Finished {
	t.Helper()
	var stdout, stderr bytes.Buffer
	command := exec.CommandContext(t.Context(), program, args...)
	command.Dir, command.Stdout, command.Stderr = dir, &stdout, &stderr
	start := time.Now()
	if err := command.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	state := command.ProcessState
	return Finished{state.ExitCode(), stdout.String(), stderr.String(), time.Since(start), state.UserTime() + state.SystemTime(), state}
}

// Lecast runs the binary in dir, and requires an exit code.
func Lecast(t testing.TB, dir string, code int, args ...string) Finished {
	t.Helper()
	f := Execute(t, dir, Binary, args...)
	if f.Code != code {
		t.Fatalf("lecast %q exited %d, want %d\n%s%s", args, f.Code, code, f.Stdout, f.Stderr)
	}
	return f
}

// Result decodes the output of --json.
func (f Finished) Result(t testing.TB) (result pipeline.Result) {
	t.Helper()
	if err := json.Unmarshal([]byte(f.Stdout), &result); err != nil {
		t.Fatalf("%v in\n%s", err, f.Stdout)
	}
	return result
}

// Set spells each key=value as a flag.
func Set(settings ...string) []string {
	var args []string
	for _, setting := range settings {
		args = append(args, "--set", setting)
	}
	return args
}

// Megabytes is the process's peak resident memory.
func (f Finished) Megabytes() float64 { return float64(process.Ended(f.state).Memory) / 1e6 }
