package main

import (
	"fmt"
	"reflect"
	"strings"

	"saltus/core/internal/lang"
	"saltus/core/internal/option"
)

func field[T any](name, tag string) reflect.StructField {
	return reflect.StructField{Name: name, Type: reflect.TypeFor[T](), Tag: reflect.StructTag(tag)}
}

// flagIn returns the value of a field.
func flagIn[T any](flags reflect.Value, name string) T {
	value, _ := reflect.TypeAssert[T](flags.FieldByName(name))
	return value
}

func fieldName(spec option.Spec) string { return "Option_" + spec.Name }

// flagsOf returns a field for kong for each option, with some more tags. One that is not given stays zero.
func flagsOf(options []option.Any, tags string) (fields []reflect.StructField) {
	ofKind := map[option.Kind]func(name, tag string) reflect.StructField{
		option.Count: field[*int], option.Number: field[*float64], option.Flag: field[bool], option.Word: field[string],
		option.Words: field[[]string], option.Numbers: field[[]float64], option.ByName: field[assignments],
	}
	for _, o := range options {
		spec := o.Spec()
		own := tags
		if spec.Kind == option.Words {
			// A measure may have commas within its brackets.
			own += ` sep:"none"`
		}
		fields = append(fields, ofKind[spec.Kind](fieldName(spec), fmt.Sprintf("name:%q placeholder:%q help:%q %s", spec.Flag, spec.Placeholder, helpOf(spec), own)))
	}
	return fields
}

func helpOf(spec option.Spec) string {
	help := strings.TrimSuffix(spec.Help, ".")
	if spec.Choices != nil && spec.Kind == option.Word {
		help += ": one of " + strings.Join(spec.Choices, ", ")
	}
	if usual := spec.DefaultInWords(); usual != "" {
		help += " (default: " + usual + ")"
	}
	return help + "."
}

// valuesOf reads the options that were given from a struct with the fields of flagsOf.
func valuesOf(flags reflect.Value, options []option.Any) option.Values {
	values := option.Values{}
	for _, o := range options {
		spec := o.Spec()
		if flag := flags.FieldByName(fieldName(spec)); !flag.IsZero() {
			values[spec.Name] = valueOf(reflect.Indirect(flag).Interface(), spec.Names)
		}
	}
	return values
}

func valueOf(flag any, names bool) any {
	switch flag := flag.(type) {
	case assignments:
		return map[string]float64(flag)
	case string:
		if names {
			return lang.Canonical(flag)
		}
	case []string:
		flag = option.Items(strings.Join(flag, ","))
		for i := 0; names && i < len(flag); i++ {
			flag[i] = lang.Canonical(flag[i])
		}
		return flag
	}
	return flag
}
