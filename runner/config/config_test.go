package config_test

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/lecast/lecast/runner/config"
)

type section struct {
	File   string        `key:"file" path:"file"`
	Tool   string        `key:"tool" default:"plain" path:"program"`
	Mode   string        `key:"mode" default:"a" oneof:"a b"`
	Table  string        `key:"table"`
	Share  float64       `key:"share" default:"0.5" range:"(0,1)"`
	Count  int           `key:"count" default:"3" range:"[1,)"`
	On     bool          `key:"on" default:"true"`
	Wait   time.Duration `key:"wait"`
	Groups [][]int       `key:"groups" range:"[0,)"`
	Flags  []string      `key:"flags"`
}

type root struct {
	Main section `key:"main"`
}

var options = config.Declared(reflect.TypeFor[root](), "")

func read(t *testing.T, dir, text string) (layer config.Layer, err error) {
	t.Helper()
	path := filepath.Join(dir, "c.yaml")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	err = config.ReadFile(path, func(node *yaml.Node, base string) error {
		layer, _, err = options.Section(node, "", base)
		return err
	})
	return layer, err
}

func TestMistakesNameTheLineAndWhatIsValid(t *testing.T) {
	for text, want := range map[string]string{
		"mian: {}":                      `:1: unknown key "mian"; the valid keys are main`,
		"main:\n  Mode: a":              `:2: unknown key "main.Mode"; the valid keys under main are file, tool, mode,`,
		"main:\n  nothing:":             `:2: unknown key "main.nothing"`,
		"main.mode: a":                  `:1: unknown key "main.mode"`,
		"main:\n\n  mode: c":            `:3: main.mode must be one of a, b; it is "c"`,
		"main:\n  mode:":                `:2: main.mode must be one of a, b; it is empty`,
		"main: {share: 1}":              `main.share must be a number, above 0 and below 1`,
		"main: {share: .nan}":           `main.share must be a number`,
		"main: {count: 2.5}":            `main.count must be a whole number, at least 1; it is "2.5"`,
		"main: {on: 1}":                 `main.on must be true or false`,
		"main: {wait: 90}":              `main.wait must be a duration such as 90s`,
		"main:\n  groups:\n  - [1, -2]": `:3: main.groups must be a list, each item a list, each item a whole number, at least 0; it is "-2"`,
		"main: [a]":                     `:1: main must be a mapping of keys to values; it is a list`,
		"main:\n  mode: a\n  mode: b":   `:3: "mode" is already set on line 2`,
		"main: {}\n---\nmain: {}":       `:2: a second document`,
		"main:\n  mode: a\n\tcount: 1":  `c.yaml:3: this line is indented with a tab`,
		"# nothing":                     `:1: the file is empty`,
	} {
		if _, err := read(t, t.TempDir(), text); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "c.yaml:") {
			t.Errorf("%q:\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestLayersPathsAndRoundTrip(t *testing.T) {
	dir := t.TempDir()
	file, err := read(t, dir, "\ufeffmain: \r\n  file: a.aig\r\n\t\r\n  table: 00010111\r\n  count: 5\r\n  on: false\r\n  flags: [-x, 'null']")
	if err != nil {
		t.Fatal(err)
	}
	var flags config.Layer
	for key, text := range map[string]string{"main.count": "7", "main.groups": "[[1,2],[3]]", "main.wait": "90s"} {
		layer, err := options.Set(key, text)
		if err != nil {
			t.Fatal(err)
		}
		flags = append(flags, layer...)
	}
	got := config.Build[root](file, flags)
	want := root{section{filepath.Join(dir, "a.aig"), "plain", "a", "00010111", 0.5, 7, false, 90 * time.Second, [][]int{{1, 2}, {3}}, []string{"-x", "null"}}}
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("got  %+v\nwant %+v", got, want)
	}

	elsewhere := t.TempDir()
	text, err := options.Render(config.Changes(config.Build[root](), got), elsewhere)
	if err != nil {
		t.Fatal(err)
	}
	if again, err := read(t, elsewhere, string(text)); err != nil || !reflect.DeepEqual(config.Build[root](again), want) {
		t.Fatalf("%v from\n%s", err, text)
	}
}

func TestYAMLSpellingsOfTruth(t *testing.T) {
	for text, want := range map[string]bool{"true": true, "True": true, "TRUE": true, "yes": true, "false": false, "FALSE": false, "Off": false} {
		layer, err := read(t, t.TempDir(), "main: {on: "+text+"}")
		if err != nil || config.Build[root](layer).Main.On != want {
			t.Errorf("%s: got %v and %v", text, layer, err)
		}
	}
}
