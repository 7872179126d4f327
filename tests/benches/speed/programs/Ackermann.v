Fixpoint ackermann (m : nat) : nat -> nat :=
  match m with
  | O => S
  | S p => fix inner (n : nat) : nat :=
      match n with O => ackermann p 1 | S q => ackermann p (inner q) end
  end.
Definition claim : ackermann 3 8 = 2045 := eq_refl.
