package e2e

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/app/pipeline"
	"github.com/lecast/lecast/internal/testkit"
	"github.com/lecast/lecast/internal/testkit/drive"
)

func TestReferencePagesAreCurrent(t *testing.T) {
	for _, page := range []string{"config", "columns"} {
		if stored, _ := os.ReadFile("../docs/" + page + ".md"); string(stored) != drive.Lecast(t, ".", 0, "reference", page).Stdout {
			t.Errorf("run: go run . reference %s > docs/%[1]s.md", page)
		}
	}
}

func TestExamplesAreValidAndTheirCircuitsGenerated(t *testing.T) {
	configs, _ := filepath.Glob("../examples/*.yaml")
	circuits, _ := filepath.Glob("../examples/circuits/*")
	if len(configs) == 0 || len(circuits) == 0 {
		t.Fatal("there are no examples")
	}
	for _, config := range configs {
		if _, err := pipeline.Read(config); err != nil {
			t.Error(err)
		}
	}
	for _, circuit := range circuits {
		fresh := filepath.Join(t.TempDir(), "fresh.aig")
		drive.Lecast(t, ".", 0, append([]string{"gen", "-o", fresh}, regexp.MustCompile(`(\w+)-(\d+)x(\d+)`).FindStringSubmatch(filepath.Base(circuit))[1:]...)...)
		want, _ := os.ReadFile(fresh)
		if got, _ := os.ReadFile(circuit); !bytes.Equal(got, want) {
			t.Errorf("%s is not what lecast gen writes", circuit)
		}
	}
}

func TestReleaseArchiveWorksOutsideTheCheckout(t *testing.T) {
	t.Parallel()
	testkit.Tool(t, "shasum")
	testkit.Tool(t, "git")
	if drive.Execute(t, "..", "git", "ls-files", "--error-unmatch", "README.md").Code != 0 {
		testkit.Missing(t, "this is no git checkout")
	}
	dir, name := t.TempDir(), "lecast-v1.2.3-"+runtime.GOOS+"-"+runtime.GOARCH
	unpacked := filepath.Join(dir, name, "lecast")
	left, right := name+"/examples/circuits/bubble-4x4.aig", name+"/examples/circuits/selection-4x4.aig"
	if f := drive.Execute(t, "..", "env", "TRIMPATH=false", "scripts/release", "v1.2.3", dir, runtime.GOOS+"/"+runtime.GOARCH); f.Code != 0 {
		t.Fatal(f.Stderr)
	}
	for _, step := range []struct {
		command []string
		want    string
	}{
		{[]string{"shasum", "-c", "lecast-v1.2.3.sha256"}, "OK"},
		{[]string{"tar", "-xvzf", name + ".tar.gz"}, "completions/lecast.zsh"},
		{[]string{unpacked, "--version"}, "v1.2.3"},
		{[]string{unpacked, "init", left, right}, "wrote"},
		{[]string{unpacked, "run"}, "equivalent"},
		{[]string{unpacked, "check", right, left}, "equivalent"},
	} {
		if f := drive.Execute(t, dir, step.command[0], step.command[1:]...); f.Code != 0 || !strings.Contains(f.Stdout+f.Stderr, step.want) {
			t.Fatalf("%q: %s%s", step.command, f.Stdout, f.Stderr)
		}
	}
}
