package config

import (
	"errors"

	"go.yaml.in/yaml/v3"
)

// mostRepeated is how much a file's aliases may stand for in all, in nodes and bytes of text.
const mostRepeated = 1 << 20

// aliases measures a document as if its aliases were written out.
type aliases struct {
	// sizes has that of each anchored node that has been measured.
	sizes    map[*yaml.Node]int
	repeated int
}

// checkAliases refuses a small file that stands for a huge one.
func checkAliases(root *yaml.Node) error {
	_, err := (&aliases{sizes: map[*yaml.Node]int{}}).measure(root)
	return err
}

func (a *aliases) measure(node *yaml.Node) (int, error) {
	if node.Kind == yaml.AliasNode {
		size, measured := a.sizes[node.Alias]
		if !measured {
			return 0, At(node, errors.New("this alias is inside what it stands for"))
		}
		if a.repeated += size; a.repeated > mostRepeated {
			return 0, At(node, errors.New("the aliases up to here repeat more than a megabyte of config; use fewer of them"))
		}
		return size, nil
	}
	size := 1 + len(node.Value)
	for _, child := range node.Content {
		more, err := a.measure(child)
		if err != nil {
			return 0, err
		}
		size += more
	}
	if node.Anchor != "" {
		a.sizes[node] = size
	}
	return size, nil
}
