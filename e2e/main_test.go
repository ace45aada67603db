// Package e2e tests the built binary, as a user would run it.
package e2e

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
)

// binary is the path of lecast, built once for all tests.
var binary string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "lecast-e2e")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir)
	binary = filepath.Join(dir, "lecast")
	build := exec.Command("go", "build", "-o", binary, "..")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if output, err := build.CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v\n%s", err, output))
	}
	m.Run()
}

// finished is a process that has ended.
type finished struct {
	code           int
	stdout, stderr string
	// cpu counts the children that it waited for.
	wall, cpu time.Duration
	state     *os.ProcessState
}

// execute runs a program in dir, whatever its exit code.
func execute(t testing.TB, dir, program string, args ...string) finished {
	t.Helper()
	var stdout, stderr bytes.Buffer
	command := exec.CommandContext(t.Context(), program, args...)
	command.Dir, command.Stdout, command.Stderr = dir, &stdout, &stderr
	start := time.Now()
	if err := command.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	state := command.ProcessState
	return finished{state.ExitCode(), stdout.String(), stderr.String(), time.Since(start), state.UserTime() + state.SystemTime(), state}
}

// lecast runs the binary in dir, and requires an exit code.
func lecast(t testing.TB, dir string, code int, args ...string) finished {
	t.Helper()
	f := execute(t, dir, binary, args...)
	if f.code != code {
		t.Fatalf("lecast %q exited %d, want %d\n%s%s", args, f.code, code, f.stdout, f.stderr)
	}
	return f
}

// result decodes the output of --json.
func (f finished) result(t testing.TB) (result pipeline.Result) {
	t.Helper()
	if err := json.Unmarshal([]byte(f.stdout), &result); err != nil {
		t.Fatalf("%v in\n%s", err, f.stdout)
	}
	return result
}

// set spells each key=value as a flag.
func set(settings ...string) []string {
	var args []string
	for _, setting := range settings {
		args = append(args, "--set", setting)
	}
	return args
}
