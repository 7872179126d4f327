(define-derived-mode pi-forall-mode prog-mode "pi-forall"
  (setq-local comment-start "-- " indent-tabs-mode nil))
(add-to-list 'auto-mode-alist '("\\.pi\\'" . pi-forall-mode))
(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs '(pi-forall-mode "pi-forall" "lsp")))
(add-hook 'pi-forall-mode-hook #'eglot-ensure)
