Fixpoint add (a b : nat) : nat := match a with O => b | S p => S (add p b) end.
Fixpoint mul (a b : nat) : nat := match a with O => O | S p => add b (mul p b) end.
Fixpoint up (n : nat) : nat := match n with O => S O | S p => mul n (up p) end.
Fixpoint down (n : nat) : nat := match n with O => S O | S p => mul (down p) n end.
Fixpoint same (a b : nat) : bool :=
  match a, b with O, O => true | S p, S q => same p q | _, _ => false end.
Definition claim : same (up (S (S (S (S (S (S (S (S (O)))))))))) (down (S (S (S (S (S (S (S (S (O)))))))))) = true := eq_refl.
