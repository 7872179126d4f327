Inductive Stack := Empty | Push (top : bool) (rest : Stack).
Inductive Expr := Lit (b : bool) | Var (n : nat) | Not (a : Expr) | Xor (a b : Expr) | Bind (a b : Expr).
Fixpoint find (stack : Stack) (n : nat) : bool :=
  match stack with
  | Empty => false
  | Push top rest => match n with O => top | S p => find rest p end
  end.
Fixpoint run (stack : Stack) (e : Expr) {struct e} : bool :=
  match e with
  | Lit b => b
  | Var n => find stack n
  | Not a => negb (run stack a)
  | Xor a b => if run stack a then negb (run stack b) else run stack b
  | Bind a b => run (Push (run stack a) stack) b
  end.
Fixpoint grow (n : nat) : Expr :=
  match n with
  | O => Xor (Var 0) (Var 2)
  | S p => Xor (Bind (Not (Var 0)) (grow p)) (Bind (Lit true) (grow p))
  end.
Definition claim : run Empty (grow 16) = false := eq_refl.
