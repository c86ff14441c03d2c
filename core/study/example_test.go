package study_test

import (
	"context"
	"fmt"

	"saltus/core/study"
)

func ExampleSolve() {
	result, err := study.Solve(context.Background(), study.Request{
		Study: "sweep", Model: "baek2012", Param: "q", Values: []float64{5, 10, 14, 20},
	})
	if err != nil {
		panic(err)
	}
	for _, column := range result.(*study.Sweep).Columns {
		fmt.Println(column.Value, column.Regime, column.Order)
	}
	// Output:
	// 5 periodic 1
	// 10 periodic 2
	// 14 periodic 4
	// 20 chaotic 0
}
