package figures

import (
	"fmt"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/option"
	"saltus/core/internal/plot"
)

// Flags lists the options of some views, one for each flag. Where several share a flag, the first has
// the help of them all.
func Flags(views []plot.View) (flags []option.Any) {
	for _, view := range views {
		for _, o := range view.Options {
			i := indexOfFlag(flags, o.Spec().Flag)
			if i < 0 {
				flags = append(flags, o)
			} else if known := flags[i].Spec().Help; !strings.Contains(known, o.Spec().Help) {
				flags[i] = shared{flags[i], known + " " + o.Spec().Help}
			}
		}
	}
	return flags
}

// shared is an option with other help.
type shared struct {
	option.Any
	help string
}

// Spec implements option.Any.
func (s shared) Spec() option.Spec {
	spec := s.Any.Spec()
	spec.Help = s.help
	return spec
}

func indexOfFlag(options []option.Any, flag string) int {
	return slices.IndexFunc(options, func(o option.Any) bool { return o.Spec().Flag == flag })
}

// takeOptions gives the spec those of the values that its view takes, and warns of those of other views.
func (f *Figure) takeOptions(views []plot.View, values option.Values) error {
	var all []option.Any
	for _, view := range views {
		all = append(all, view.AllOptions()...)
	}
	own := f.view.AllOptions()
	f.spec.Options = values.Only(own...)
	for _, name := range values.Foreign(own...) {
		i := slices.IndexFunc(all, func(o option.Any) bool { return o.Spec().Name == name })
		if i < 0 {
			return lab.BadInput("No view has an option %q.", name)
		}
		flag := all[i].Spec().Flag
		if k := indexOfFlag(own, flag); k >= 0 {
			f.spec.Options[own[k].Spec().Name] = values[name]
		} else {
			f.ignore("view", f.view.Name, flag)
		}
	}
	return checkOptions(f.view, f.spec.Options)
}

// checkOptions refuses what the view would, and a list of numbers that it would pass over for its length.
func checkOptions(view plot.View, values option.Values) error {
	for _, o := range view.AllOptions() {
		if err := o.Check(values); err != nil {
			return lab.BadInput("%v", err)
		}
		usual, _ := o.Spec().Default.([]float64)
		if given, _ := values[o.Spec().Name].([]float64); len(usual) > 0 && len(given) > 0 && len(given) != len(usual) {
			return lab.BadInput("The option %s needs %d numbers, as in %s.", o.Spec().Flag, len(usual), o.Spec().Placeholder)
		}
	}
	return nil
}

func (f *Figure) ignore(kind, name, foreign string) {
	f.Warnings = append(f.Warnings, fmt.Sprintf("option: The %s %s has no option %s, so that is ignored.", kind, name, foreign))
}
