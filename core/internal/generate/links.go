package main

import (
	"fmt"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/link"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
)

// pageKey is a link key that web/src/link.ts and package link read with code of their own.
type pageKey string

func pageKeys() (keys []pageKey) {
	for _, key := range link.PageKeys() {
		keys = append(keys, pageKey(key))
	}
	return keys
}

// The keys of a link are written in this order, with those of any further options between the two parts.
const (
	leadingKeys = "model set init vs view start until rtol section param from to points param2 from2 to2 color plane cells " +
		"transient keep plot after under show max-order order near variable window length spacing skip axes turn curves"
	closingKeys = "log zoom tour figure claim embed controls hide src"
	// reservedWords mark a link, or name fields of the page's state beside those of the page's keys.
	reservedWords = "v begin end starts compared views"
)

// linkKeysOf lists a link's keys, each a pageKey or a pageOption, and the options among them.
func linkKeysOf(studies *lab.Catalog, views []plot.View) (keys []any, linked []option.Spec, err error) {
	byKey, order := map[string]option.Spec{}, strings.Fields(leadingKeys)
	for _, o := range allOptions(studies, views) {
		if o.Link == "" || o.Link == lab.Set.Link && o.Name == lab.Set.Name || o.Link == lab.Init.Link && o.Name == lab.Init.Name {
			continue
		}
		if err := clash(o, byKey); err != nil {
			return nil, nil, err
		}
		if _, met := byKey[o.Link]; !met {
			byKey[o.Link] = o
		}
		if !slices.Contains(order, o.Link) {
			order = append(order, o.Link)
		}
	}
	for _, key := range append(order, strings.Fields(closingKeys)...) {
		o, isOption := byKey[key]
		switch {
		case isOption:
			keys, linked = append(keys, keyOf(o)), append(linked, o)
		case slices.Contains(pageKeys(), pageKey(key)):
			keys = append(keys, pageKey(key))
		default:
			return nil, nil, fmt.Errorf("no option has the link key %s, on which stored links rely", key)
		}
	}
	return keys, linked, nil
}

// clash says why an option cannot share the page's state and its links with those before it.
func clash(o option.Spec, before map[string]option.Spec) error {
	for _, word := range []string{o.Name, o.Link} {
		if slices.Contains(pageKeys(), pageKey(word)) || slices.Contains(strings.Fields(reservedWords), word) {
			return fmt.Errorf("the option %s cannot be in links, since the page has its own %s", o.Name, word)
		}
	}
	for _, other := range before {
		if related := other.Name == o.Name || other.Link == o.Link; related && (other.Name != o.Name || other.Link != o.Link || other.Kind != o.Kind) {
			return fmt.Errorf("the options %s and %s share a name or a link key, so they must share both, and their kind", other.Name, o.Name)
		}
	}
	return nil
}

func allOptions(studies *lab.Catalog, views []plot.View) (all []option.Spec) {
	for _, s := range studies.Studies {
		all = append(all, specsOf(s.AllOptions())...)
	}
	for _, view := range views {
		all = append(all, specsOf(view.AllOptions())...)
	}
	return all
}

// keyOf keeps what a link needs of an option. Bounds and defaults differ from study to study.
func keyOf(o option.Spec) pageOption {
	key := pageOptionOf(o)
	key.Max, key.Min = nil, nil
	if o.Kind == option.Count && o.Min < 0 {
		key.Min = &o.Min
	}
	if o.Kind != option.Flag {
		key.Default = nil
	}
	return key
}
