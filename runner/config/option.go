// Package config reads pipeline.yaml and --set strictly, into a struct whose
// tags declare the options. Package stages describes the tags.
package config

import (
	"encoding"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"

	"go.yaml.in/yaml/v3"

	"github.com/lecast/lecast/stages"
)

// Option is one config key.
type Option struct {
	// Key is dotted, as in "solve.slurm.account".
	Key, Default, Help string
	// OneOf lists the valid words, if there is such a list.
	OneOf []string
	// Cached says that the option affects a stage's result.
	Cached bool

	bounds bounds
	path   string
	field  []int
	kind   reflect.Type
}

// Options are those of one struct type, in the order of its fields.
type Options []Option

// Declared returns the options of a struct type, with their keys under prefix.
func Declared(section reflect.Type, prefix string) Options {
	options := make(Options, 0, section.NumField())
	var choices []string
	if chooser, ok := reflect.Zero(section).Interface().(stages.Chooser); ok {
		choices = chooser.Choices()
	}
	listed := strings.Join(choices, ", ")
	expand := func(tag string) string { return strings.ReplaceAll(tag, "{choices}", listed) }
	for field := range section.Fields() {
		name := field.Tag.Get("key")
		if name == "" {
			continue
		}
		key := join(prefix, name)
		if field.Type.Kind() == reflect.Struct && !isText(field.Type) {
			inner := Declared(field.Type, key)
			options = slices.Grow(options, max(len(inner), len(options)))
			for _, option := range inner {
				option.field = slices.Concat(field.Index, option.field)
				option.Cached = option.Cached && field.Tag.Get("cache") != "no"
				options = append(options, option)
			}
			continue
		}
		options = append(options, Option{
			Key: key, Default: field.Tag.Get("default"), Help: expand(field.Tag.Get("help")),
			OneOf: strings.Fields(strings.ReplaceAll(expand(field.Tag.Get("oneof")), ",", "")), Cached: field.Tag.Get("cache") != "no",
			bounds: parseBounds(field.Tag.Get("range")), path: field.Tag.Get("path"),
			field: field.Index, kind: field.Type,
		})
	}
	return options
}

func join(prefix, name string) string { return strings.TrimPrefix(prefix+"."+name, ".") }

func isText(t reflect.Type) bool {
	return reflect.PointerTo(t).Implements(reflect.TypeFor[encoding.TextUnmarshaler]())
}

// Find returns the option with the given key, or nil.
func (options Options) Find(key string) *Option {
	if i := slices.IndexFunc(options, func(o Option) bool { return o.Key == key }); i >= 0 {
		return &options[i]
	}
	return nil
}

// under lists the names directly under a section, or those of the sections under "".
func (options Options) under(section string) []string {
	var names []string
	for _, o := range options {
		if rest, ok := strings.CutPrefix(o.Key, join(section, "")); ok {
			name, _, _ := strings.Cut(rest, ".")
			names = append(names, name)
		}
	}
	return slices.Compact(names)
}

// unknown explains a key that does not exist, by what does in the nearest section.
func (options Options) unknown(key string, extra ...string) error {
	section := key
	for section != "" && len(options.under(section)) == 0 {
		section = section[:max(0, strings.LastIndex(section, "."))]
	}
	if section == "" {
		return fmt.Errorf("unknown key %q; the valid keys are %s", key, strings.Join(slices.Concat(extra, options.under("")), ", "))
	}
	return fmt.Errorf("unknown key %q; the valid keys under %s are %s", key, section, strings.Join(options.under(section), ", "))
}

// Text returns the option's value in a struct of the declaring type, as YAML on one line.
func (o Option) Text(section reflect.Value) string {
	node := encode(section.FieldByIndex(o.field))
	key := spelling{node.Kind, node.Tag, node.Value}
	if known, found := spellings.Load(key); found && node.Content == nil {
		return known.(string)
	}
	text, err := yaml.Marshal(node)
	if err != nil {
		panic(err) // encode makes only scalars and lists
	}
	written := strings.TrimSpace(string(text))
	if node.Content == nil {
		spellings.Store(key, written)
	}
	return written
}

// spelling identifies a node that has no items.
type spelling struct {
	kind       yaml.Kind
	tag, value string
}

// spellings holds the YAML of each such node, since the library takes long to start on even the shortest text.
var spellings sync.Map
