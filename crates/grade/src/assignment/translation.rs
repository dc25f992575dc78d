//! Between our terms and a course's, as far as the assignment says what its forms mean.

use rungs_diagnosis::Answer;
use rungs_diagnosis::internal::{apparent_type, scope_in};
use rungs_programs::Programs;
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Construct, Expr, Name, Node, Stage, Type, TypeNode};

use crate::assignment::{Assignment, Constructor, Field, Form};
use crate::tree::{Label, Tree, Word};
use crate::words::says;

/// A record inside a record inside a form is as far as a construct is looked for.
const DEEPEST: usize = 4;

/// How one sort spells our constructs.
#[derive(Clone, Debug, Default)]
pub(crate) struct Translation {
    spellings: Vec<Spelling>,
    types: Vec<(TypeForm, Constructor)>,
    /// Whether `true` and `false` are written as free names, for want of literals.
    has_named_truths: bool,
}

#[derive(Clone, Debug)]
struct Spelling {
    construct: Construct,
    form: Word,
    template: Template,
    /// For a form such as `Tru`.
    truth: Option<bool>,
}

/// A form with holes for the parts of a construct. Each list has one element, so `Decl [(x, a)] b` can be a `bind`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Template {
    Hole(Hole),
    Node(Label, Vec<Template>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Hole {
    Term,
    Name,
    Type,
    Number,
    Truth,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TypeForm {
    Num,
    Bool,
    Unit,
    Fun,
    Pair,
    List,
    Loc,
    /// A location that says nothing of its content.
    BareLoc,
    Var,
}

impl Template {
    /// `None` if the form holds something that none of our constructs does.
    pub(crate) fn of(form: &Form, assignment: &Assignment) -> Option<Template> {
        let mut parts = Vec::new();
        for (index, field) in form.fields.iter().enumerate() {
            let of = |field| Template::of_field(field, &form.sort, assignment, 0);
            parts.push(match &form.operator {
                Some((at, label, inner)) if *at == index => {
                    Template::Node(label.clone(), inner.iter().map(of).collect::<Option<_>>()?)
                }
                // What makes a binder recursive is left off: the `rec` of a `let`, or a function's own name.
                _ if form.may_bind() && *field == Field::Bool => Template::Node(Label::Truth(false), Vec::new()),
                _ if form.may_bind() && *field == Field::Option(Field::NAME.into()) => {
                    Template::Node(Label::Option, Vec::new())
                }
                _ => of(field)?,
            });
        }
        Some(Template::Node(Label::Constructor(form.constructor.clone()), parts))
    }

    fn of_field(field: &Field, own: &Word, assignment: &Assignment, depth: usize) -> Option<Template> {
        let node = |label: Label, parts: &[Field]| {
            let parts = parts.iter().map(|part| Template::of_field(part, own, assignment, depth + 1));
            Some(Template::Node(label, parts.collect::<Option<_>>()?))
        };
        match field {
            _ if depth > DEEPEST => None,
            Field::Sort(sort) if sort == own => Some(Template::Hole(Hole::Term)),
            Field::Sort(sort) if assignment.values.types.contains(sort) => Some(Template::Hole(Hole::Type)),
            Field::Sort(sort) => match assignment.grammar.constructors_of(sort) {
                [record] => node(Label::Constructor(record.name.clone()), &record.fields),
                _ => None,
            },
            Field::Text { is_open: true, .. } => Some(Template::Hole(Hole::Name)),
            Field::Int | Field::Real => Some(Template::Hole(Hole::Number)),
            Field::Bool => Some(Template::Hole(Hole::Truth)),
            Field::List(element) => node(Label::List, std::slice::from_ref(element)),
            Field::Option(content) => node(Label::Option, std::slice::from_ref(content)),
            Field::Tuple(parts) => node(Label::Tuple, parts),
            _ => None,
        }
    }

    fn count(&self, wanted: Hole) -> usize {
        match self {
            Template::Hole(hole) => usize::from(*hole == wanted),
            Template::Node(_, parts) => parts.iter().map(|part| part.count(wanted)).sum(),
        }
    }

    /// Whether every node of its form fits it, as one with a list in it does not.
    pub(crate) fn is_whole(&self) -> bool {
        match self {
            Template::Hole(_) => true,
            Template::Node(label, parts) => {
                !matches!(label, Label::List | Label::Option | Label::Truth(_)) && parts.iter().all(Template::is_whole)
            }
        }
    }

    /// Whether it has the holes that `construct` needs.
    pub(crate) fn has_shape_of(&self, construct: Construct) -> bool {
        use Construct::*;
        let (names, terms) = match construct {
            Boolean if self.count(Hole::Truth) == 0 => return self.truth().is_some(),
            Num | Boolean | Nil | Skip | Bang => (0, 0),
            Id => (1, 0),
            Lambda => (1, 1),
            Bind | BindRec => (1, 2),
            Inc | Not | IsZero | Fix | Fst | Snd | Head | Tail | New | Deref => (0, 1),
            If | If0 | Between => (0, 3),
            BindNow | Var | Assign | While | Loc | Extension | Match | Unpair | Try | Raise => return false,
            _ => (0, 2),
        };
        (self.count(Hole::Name), self.count(Hole::Term))
            == (names + usize::from(self.has_a_lambda_inside(construct)), terms)
            && self.count(Hole::Number) == usize::from(construct == Num)
            && self.count(Hole::Truth) == usize::from(construct == Boolean)
            && self.count(Hole::Type) <= usize::from(matches!(construct, Lambda | Bind))
    }

    /// `LetRec f x a b` is `bind rec f = lambda x in a in b`, and `Mu g t` is `fix (lambda g in t)`.
    fn has_a_lambda_inside(&self, construct: Construct) -> bool {
        matches!((construct, self.count(Hole::Name)), (Construct::BindRec, 2) | (Construct::Fix, 1))
    }

    /// The boolean that a constructor with no fields is, by its name.
    pub(crate) fn truth(&self) -> Option<bool> {
        match self {
            Template::Node(Label::Constructor(name), parts) if parts.is_empty() => truth_of(name),
            Template::Node(_, parts) if parts.len() == 1 => parts[0].truth(),
            _ => None,
        }
    }

    fn fill(&self, next: &mut impl FnMut(Hole) -> Option<Tree>) -> Option<Tree> {
        match self {
            Template::Hole(hole) => next(*hole),
            Template::Node(label, parts) => {
                Some(Tree::new(label.clone(), parts.iter().map(|part| part.fill(next)).collect::<Option<Vec<_>>>()?))
            }
        }
    }

    /// Adds what `tree` has in each hole to `found`, if it fits.
    fn take_apart<'t>(&self, tree: &'t Tree, found: &mut Vec<(Hole, &'t Tree)>) -> bool {
        match self {
            Template::Hole(hole) => {
                found.push((*hole, tree));
                true
            }
            Template::Node(label, parts) => {
                *label == tree.label
                    && parts.len() == tree.children.len()
                    && parts.iter().zip(&tree.children).all(|(part, child)| part.take_apart(child, found))
            }
        }
    }
}

fn truth_of(name: &str) -> Option<bool> {
    let (is_true, is_false) = (says(name, "tru yes"), says(name, "fals fls") || name == "No");
    (is_true != is_false).then_some(is_true)
}

/// Which of our types a constructor of the sort `sort` is, by its name and its fields.
pub(crate) fn type_form(sort: &Word, constructor: &Constructor) -> Option<TypeForm> {
    let parts = constructor.fields.iter().all(|field| field.sort() == Some(sort)).then_some(constructor.fields.len());
    let is = |starts| says(&constructor.name, starts);
    Some(match parts {
        Some(0) if is("num nat int") => TypeForm::Num,
        Some(0) if is("bool") => TypeForm::Bool,
        Some(0) if is("unit") => TypeForm::Unit,
        Some(0) if is("loc ref cell box ptr") => TypeForm::BareLoc,
        Some(1) if is("loc ref cell box ptr") => TypeForm::Loc,
        Some(1) if is("list") => TypeForm::List,
        Some(2) if is("pair prod tup") || constructor.name.contains('*') => TypeForm::Pair,
        Some(2) if is("fun fn arr to lam proc clos") || constructor.name.contains('>') => TypeForm::Fun,
        None if is("var meta") => TypeForm::Var,
        _ => return None,
    })
}

impl Translation {
    pub(crate) fn new(assignment: &Assignment, sort: &Word) -> Translation {
        let (forms, mut translation) = (assignment.forms_of(sort), Translation::default());
        for (_, form) in forms.of_sort(sort) {
            if let (Some(construct), Some(template)) = (assignment.meaning(form), Template::of(form, assignment)) {
                translation.add(construct, form.name.clone(), template);
            }
        }
        // Where `head` is a name in the first environment, `head t` is a call of it.
        for (name, construct) in [("head", Construct::Head), ("tail", Construct::Tail)] {
            let primitive = forms.of_sort(sort).find(|(_, form)| *form.name == *name && form.is_leaf());
            if let (Some((_, form)), Some(call)) = (primitive, translation.spelling(Construct::App))
                && let (Template::Node(label, parts), Some(function)) = (&call.template, Template::of(form, assignment))
                && let [Template::Hole(Hole::Term), argument] = &parts[..]
            {
                let template = Template::Node(label.clone(), vec![function, argument.clone()]);
                translation.spellings.insert(0, Spelling { construct, form: form.name.clone(), template, truth: None });
            }
        }
        // The types that annotate its terms, or else any that the assignment has.
        let mut type_sorts = Vec::from_iter(&assignment.values.types);
        type_sorts.sort_by_key(|sort| forms.of_sort(sort).next().is_none());
        for sort in type_sorts {
            let constructors = assignment.grammar.constructors_of(sort).iter();
            translation.types.extend(
                constructors.filter_map(|constructor| Some((type_form(sort, constructor)?, constructor.clone()))),
            );
        }
        translation
    }

    /// Lets a form stand for a construct, if it has the shape for that.
    fn add(&mut self, construct: Construct, form: Word, template: Template) {
        if template.has_shape_of(construct) {
            self.spellings.push(Spelling { construct, form, truth: template.truth(), template });
        }
    }

    /// Lets an elaborator be asked about `if`, though the language that it takes has no way to write a boolean.
    pub(crate) fn with_named_truths(self) -> Translation {
        Translation { has_named_truths: true, ..self }
    }

    /// Less the forms with these names.
    pub(crate) fn without(mut self, forms: &[Word]) -> Translation {
        self.spellings.retain(|spelling| !forms.contains(&spelling.form));
        self
    }

    /// Less functions, if there is neither an annotation nor a type variable, so that a checker could only guess their types.
    pub(crate) fn for_a_checker(mut self) -> Translation {
        if !self.annotates(Construct::Lambda) && !self.has_type(TypeForm::Var) {
            self.spellings.retain(|spelling| {
                !matches!(spelling.construct, Construct::Lambda | Construct::App | Construct::Fix | Construct::BindRec)
            });
        }
        self
    }

    /// Whether every node of the form with this name is one of ours.
    pub(crate) fn knows_all_of(&self, form: &str) -> bool {
        self.spellings.iter().any(|spelling| *spelling.form == *form && spelling.template.is_whole())
    }

    fn spelling(&self, construct: Construct) -> Option<&Spelling> {
        self.spellings.iter().find(|spelling| spelling.construct == construct)
    }

    pub(crate) fn has(&self, construct: Construct) -> bool {
        self.spelling(construct).is_some()
            || construct == Construct::Boolean && self.has_named_truths && self.has(Construct::Id)
    }

    /// The construct that the form with this name stands for.
    pub(crate) fn construct_of(&self, form: &str) -> Option<Construct> {
        self.spellings.iter().find(|spelling| *spelling.form == *form).map(|spelling| spelling.construct)
    }

    /// Whether this construct states a type.
    pub(crate) fn annotates(&self, construct: Construct) -> bool {
        self.spelling(construct).is_some_and(|spelling| spelling.template.count(Hole::Type) > 0)
    }

    pub(crate) fn has_type(&self, form: TypeForm) -> bool {
        self.types.iter().any(|(known, _)| *known == form)
    }

    /// Our programs that it can spell; `None` if it has no literal, without which there are none.
    pub(crate) fn programs(&self) -> Option<Programs> {
        let constructs = Construct::ALL.iter().copied().filter(|construct| self.has(*construct));
        let programs =
            Programs::at(Stage::Stateful).only(constructs).with_annotations(self.annotates(Construct::Lambda));
        (self.has(Construct::Num) || self.has(Construct::Boolean)).then_some(programs)
    }

    /// `t` in the course's constructors.
    pub(crate) fn write(&self, t: &Expr) -> Option<Tree> {
        self.write_within(t, &[])
    }

    fn write_within(&self, t: &Expr, scope: &[(Name, Type)]) -> Option<Tree> {
        let (node, construct) = (t.node(), t.node().construct());
        let truth = if let Node::Boolean(truth) = node { Some(*truth) } else { None };
        let fits = |spelling: &&Spelling| {
            spelling.construct == construct && (spelling.truth.is_none() || spelling.truth == truth)
        };
        let Some(spelling) = self.spellings.iter().find(fits) else {
            let name = truth.filter(|_| self.has_named_truths)?.to_string();
            return self.write(&Node::Id(name.into()).into());
        };
        let mut names = Vec::from_iter(if let Node::Id(x) = node { Some(*x) } else { node.binder() });
        let mut subterms = Vec::new();
        node.for_each(|subterm, binder| subterms.push((subterm, binder)));
        if spelling.template.has_a_lambda_inside(construct) {
            let Node::Lambda(x, _, body) = subterms[0].0.node() else { return None };
            names.push(*x);
            subterms[0].0 = body;
        }
        let (mut names, mut subterms) = (names.into_iter(), subterms.into_iter());
        spelling.template.fill(&mut |hole| match (hole, node) {
            (Hole::Term, _) => {
                let (subterm, binder) = subterms.next()?;
                let inner = (binder.is_some() && self.annotates(Construct::Bind)).then(|| scope_in(t, binder, scope));
                deep(|| self.write_within(subterm, inner.as_deref().unwrap_or(scope)))
            }
            (Hole::Name, _) => Some(Tree::text(&names.next()?.to_string())),
            (Hole::Type, Node::Lambda(_, ty, _)) => self.write_type(ty.as_ref()?),
            (Hole::Type, Node::Bind(_, bound, _)) => self.write_type(&apparent_type(bound, scope)),
            (Hole::Number, Node::Num(n)) => Some(Tree::number(n.to_i64()?)),
            (Hole::Truth, _) => Some(Tree::leaf(Label::Truth(truth?))),
            _ => None,
        })
    }

    pub(crate) fn write_type(&self, ty: &Type) -> Option<Tree> {
        let (form, parts) = match ty.node() {
            TypeNode::Num => (TypeForm::Num, vec![]),
            TypeNode::Bool => (TypeForm::Bool, vec![]),
            TypeNode::Unit => (TypeForm::Unit, vec![]),
            TypeNode::Fun(a, b) => (TypeForm::Fun, vec![a, b]),
            TypeNode::Pair(a, b) => (TypeForm::Pair, vec![a, b]),
            TypeNode::List(a) => (TypeForm::List, vec![a]),
            TypeNode::Loc(a) if self.has_type(TypeForm::BareLoc) && *a.node() == TypeNode::Num => {
                (TypeForm::BareLoc, vec![])
            }
            TypeNode::Loc(a) => (TypeForm::Loc, vec![a]),
            _ => return None,
        };
        let (_, constructor) = self.types.iter().find(|(known, _)| *known == form)?;
        let parts = parts.into_iter().map(|part| self.write_type(part)).collect::<Option<Vec<_>>>()?;
        Some(Tree::new(Label::Constructor(constructor.name.clone()), parts))
    }

    /// The term of ours that `tree` spells.
    pub(crate) fn read(&self, tree: &Tree) -> Option<Expr> {
        let mut holes = Vec::new();
        let spelling = self.spellings.iter().find(|spelling| {
            holes.clear();
            spelling.template.take_apart(tree, &mut holes)
        })?;
        let (mut names, mut annotation, mut subterms) = (Vec::<Name>::new(), None, Vec::new());
        let mut literal = spelling.truth.map(Node::Boolean);
        for (hole, part) in holes {
            match (hole, &part.label) {
                (Hole::Term, _) => subterms.push(deep(|| self.read(part))?),
                (Hole::Type, _) => annotation = Some(self.read_type(part)?),
                (Hole::Name, Label::Text(name)) => names.push((**name).into()),
                (Hole::Number, Label::Number(n)) => literal = Some(Node::Num((*n).into())),
                (Hole::Truth, Label::Truth(truth)) => literal = Some(Node::Boolean(*truth)),
                _ => return None,
            }
        }
        if spelling.template.has_a_lambda_inside(spelling.construct) {
            subterms[0] = Node::Lambda(names.pop()?, None, subterms[0].clone()).into();
        }
        Some(Expr::from(match (spelling.construct, names.pop()) {
            (Construct::Id, Some(x)) => {
                x.to_string().parse().ok().filter(|_| self.has_named_truths).map_or(Node::Id(x), Node::Boolean)
            }
            (Construct::Lambda, Some(x)) => Node::Lambda(x, annotation, subterms.pop()?),
            (construct, name) => literal.or_else(|| Node::build(construct, name, &subterms))?,
        }))
    }

    /// Like [`Translation::read`], but only if nothing is lost, as the type on a `bind` may be.
    pub(crate) fn read_exactly(&self, tree: &Tree) -> Option<Expr> {
        self.read(tree).filter(|t| !self.annotates(Construct::Bind) || self.write(t).as_ref() == Some(tree))
    }

    fn read_type(&self, tree: &Tree) -> Option<Type> {
        let (form, _) = self.types.iter().find(|(_, constructor)| Some(&constructor.name) == tree.constructor())?;
        let part = |index: usize| deep(|| self.read_type(tree.children.get(index)?));
        Some(Type::from(match form {
            TypeForm::Num => TypeNode::Num,
            TypeForm::Bool => TypeNode::Bool,
            TypeForm::Unit => TypeNode::Unit,
            TypeForm::Fun => TypeNode::Fun(part(0)?, part(1)?),
            TypeForm::Pair => TypeNode::Pair(part(0)?, part(1)?),
            TypeForm::List => TypeNode::List(part(0)?),
            TypeForm::Loc => TypeNode::Loc(part(0)?),
            TypeForm::BareLoc => TypeNode::Loc(TypeNode::Num.into()),
            TypeForm::Var => TypeNode::Var(0),
        }))
    }

    /// A result as one of our answers; `None` if we have none like it.
    pub(crate) fn answer(&self, result: &Tree) -> Option<Answer> {
        match &result.label {
            Label::Number(n) => Some(Answer::from(*n)),
            Label::Truth(truth) => Some(Answer::Bool(*truth)),
            Label::Function => Some(Answer::Function),
            Label::Location => Some(Answer::Loc),
            Label::Constructor(name) => self
                .read_type(result)
                .map(Answer::from)
                .or_else(|| truth_of(name).filter(|_| result.children.is_empty()).map(Answer::Bool)),
            // A value beside a log.
            Label::Tuple => match Vec::from_iter(
                result.children.iter().filter(|part| !matches!(part.label, Label::List | Label::Text(_))),
            )[..]
            {
                [value] => self.answer(value),
                _ => None,
            },
            _ => None,
        }
    }
}
