package lab

import (
	"maps"
	"slices"

	"saltus/core/internal/option"
)

// Imported is an .ode file in the model language. Package xpp says how the texts differ.
type Imported struct {
	// File is the original.
	File                 string
	Text, Aligned, Timed string
	// Start and Total are the file's first time and its length.
	Start, Total float64
	// Shifted is a warning for the texts whose time starts at 0, or empty.
	Warnings []string
	Shifted  string
	// Name gives the model's name for one of the file.
	Name func(string) string
	// BecameVariable reports whether a parameter of the file is a discrete variable of the model.
	BecameVariable func(string) bool
}

// InOwnTime is a Study's FromODE that keeps the file's time.
func InOwnTime(r *Request, file *Imported) { r.Source = file.Timed }

// importODE returns the request with our text and names in place of those of an .ode file.
func (s *Setting) importODE(study Study, r Request) (Request, error) {
	file, err := s.Catalog.Import(r.Source)
	if file == nil {
		return r, err
	}
	if r.Options, err = file.withOurNames(r.Options, study.AllOptions()); err != nil {
		return r, err
	}
	s.ODE, r.Source = file, file.Aligned
	if study.FromODE != nil {
		study.FromODE(&r, file)
	}
	s.Warnings = append(s.Warnings, file.Warnings...)
	if file.Shifted != "" && (file.Start == 0 || r.Source != file.Timed) {
		s.Warnings = append(s.Warnings, file.Shifted)
	}
	return r, nil
}

// withOurNames lets a request spell the file's names in any case, and set a parameter that has
// become a discrete variable.
func (file *Imported) withOurNames(values option.Values, declared []option.Any) (option.Values, error) {
	values = values.With()
	for _, o := range declared {
		if spec := o.Spec(); spec.Names {
			renamed, err := file.rename(values[spec.Name])
			if err != nil {
				return nil, err
			}
			values[spec.Name] = renamed
		}
	}
	set, starts := Set.In(values), map[string]float64{}
	for name, value := range set {
		if file.BecameVariable(name) {
			starts[name] = value
			delete(set, name)
		}
	}
	if len(starts) > 0 {
		maps.Copy(starts, Init.In(values))
		values[Init.Name] = starts
	}
	return values, nil
}

func (file *Imported) rename(value any) (any, error) {
	switch value := value.(type) {
	case string:
		return file.Name(value), nil
	case map[string]float64:
		renamed := map[string]float64{}
		for _, name := range slices.Sorted(maps.Keys(value)) {
			if _, twice := renamed[file.Name(name)]; twice {
				return nil, BadInput("The value of %s is given twice.", file.Name(name))
			}
			renamed[file.Name(name)] = value[name]
		}
		return renamed, nil
	}
	return value, nil
}
