/** How often things are repeated. The jobs themselves are the same at any effort. */
export interface Effort {
  rounds: number;
  timedMoves: number;
  restarts: number;
  memoryMoves: number;
}

export const full: Effort = { rounds: 5, timedMoves: 100, restarts: 5, memoryMoves: 1000 };

export const quick: Effort = { rounds: 1, timedMoves: 20, restarts: 1, memoryMoves: 100 };
