# Completes psa's commands, flags and values, and otherwise the names of files.
_psa() {
    local word=${2-${COMP_WORDS[COMP_CWORD]}} before=${COMP_WORDS[COMP_CWORD - 1]} command='' choices line
    ((COMP_CWORD < 2)) || command=${COMP_WORDS[1]}
    # Bash splits --flag=value into three words.
    if [[ $before == = ]]; then before=${COMP_WORDS[COMP_CWORD - 2]}; fi
    COMPREPLY=()

    case "$command $before" in
@VALUES@
    *)
        case "$command $word" in
@WORDS@
        esac
        ;;
    esac

    if [[ -n ${choices+set} ]]; then
        compopt +o default +o bashdefault 2>/dev/null
        while IFS= read -r line; do COMPREPLY+=("$line"); done < <(compgen -W "$choices" -- "$word")
    else
        compopt -o filenames 2>/dev/null
        while IFS= read -r line; do COMPREPLY+=("$line"); done < <(compgen -f -- "$word")
    fi
}

complete -F _psa -o bashdefault -o default psa
