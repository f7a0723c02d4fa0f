//! Reads the modules of src/, and finds the file that defines each item that they use.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};

/// The names that lead to a module or an item, such as `["engine", "machine", "Budget"]`.
pub type ItemPath = Vec<String>;

/// What one file refers to outside its tests. Paths are as they are written there.
#[derive(Default)]
struct Module {
    children: Vec<String>,
    /// Each name that a `use` brings in, with the path that it stands for.
    imports: BTreeMap<String, ItemPath>,
    reexports: Vec<ItemPath>,
    /// The private imports, and the paths in the code.
    uses: Vec<ItemPath>,
}

/// The modules of the library and of the binary, by their paths.
pub struct Modules(BTreeMap<ItemPath, Module>);

impl Modules {
    pub fn read() -> Self {
        let mut modules = BTreeMap::new();
        let mut pending = vec![Vec::new(), vec!["cli".to_owned()]];
        while let Some(path) = pending.pop() {
            let text = std::fs::read_to_string(file_of(&path)).unwrap();
            let mut module = Module::default();
            module.visit_file(&syn::parse_file(&text).unwrap());
            pending.extend(module.children.iter().map(|child| joined(&path, child)));
            modules.insert(path, module);
        }
        Self(modules)
    }

    /// Each module, with each other module that defines an item which it uses.
    pub fn dependencies(&self) -> BTreeSet<(ItemPath, ItemPath)> {
        let mut pairs = BTreeSet::new();
        for (user, module) in &self.0 {
            let definers = module.uses.iter().filter_map(|path| self.definer(user, path));
            pairs.extend(
                definers.filter(|definer| definer != user).map(|definer| (user.clone(), definer)),
            );
        }
        pairs
    }

    /// Each module, with each folder of src/ that it names in a path from the crate's root.
    pub fn named_folders(&self) -> BTreeSet<(ItemPath, String)> {
        let mut pairs = BTreeSet::new();
        for (user, module) in &self.0 {
            for path in module.uses.iter().chain(&module.reexports) {
                match (path[0].as_str(), path.get(1)) {
                    ("crate", Some(folder)) => pairs.insert((user.clone(), folder.clone())),
                    ("whiletree", Some(_)) => pairs.insert((user.clone(), "api".to_owned())),
                    _ => false,
                };
            }
        }
        pairs
    }

    /// The module that defines an item, however often it is re-exported. `None` for a path that
    /// leads to a module, or to nothing in this crate.
    fn definer(&self, user: &ItemPath, path: &[String]) -> Option<ItemPath> {
        let mut current = user.clone();
        for (position, name) in path.iter().enumerate() {
            let module = &self.0[&current];
            match name.as_str() {
                "crate" => current.clear(),
                "self" => {}
                "super" => drop(current.pop()),
                _ if module.children.contains(name) || current.is_empty() && name == "cli" => {
                    current.push(name.clone());
                }
                _ => {
                    let rest = &path[position + 1..];
                    return match module.imports.get(name) {
                        Some(target) if target[0] == *name => None,
                        Some(target) => self.definer(&current, &[target, rest].concat()),
                        None => (position > 0).then_some(current),
                    };
                }
            }
        }
        None
    }
}

pub fn file_of(module: &[String]) -> String {
    let stem = format!("src/{}", module.join("/"));
    match module {
        [] => "src/lib.rs".to_owned(),
        _ if Path::new(&format!("{stem}.rs")).exists() => format!("{stem}.rs"),
        _ => format!("{stem}/mod.rs"),
    }
}

fn joined(path: &[String], name: impl ToString) -> ItemPath {
    [path, &[name.to_string()]].concat()
}

/// Each name that a `use` brings in, with its whole path.
fn flatten(prefix: &[String], tree: &syn::UseTree) -> Vec<(String, ItemPath)> {
    match tree {
        syn::UseTree::Path(step) => flatten(&joined(prefix, &step.ident), &step.tree),
        syn::UseTree::Group(group) => {
            group.items.iter().flat_map(|tree| flatten(prefix, tree)).collect()
        }
        syn::UseTree::Name(name) if name.ident == "self" => {
            vec![(prefix[prefix.len() - 1].clone(), prefix.to_vec())]
        }
        syn::UseTree::Name(name) => vec![(name.ident.to_string(), joined(prefix, &name.ident))],
        syn::UseTree::Rename(alias) => {
            vec![(alias.rename.to_string(), joined(prefix, &alias.ident))]
        }
        syn::UseTree::Glob(_) => vec![("*".to_owned(), joined(prefix, "*"))],
    }
}

/// Whether this is `#[cfg(test)]`.
fn marks_test(attribute: &syn::Attribute) -> bool {
    attribute.path().is_ident("cfg")
        && attribute.parse_args::<syn::Ident>().is_ok_and(|condition| condition == "test")
}

impl Visit<'_> for Module {
    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        match item.content {
            _ if item.attrs.iter().any(marks_test) => {}
            Some(_) => visit::visit_item_mod(self, item),
            None => self.children.push(item.ident.to_string()),
        }
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        for (name, path) in flatten(&[], &item.tree) {
            self.imports.insert(name, path.clone());
            match item.vis {
                syn::Visibility::Inherited => self.uses.push(path),
                _ => self.reexports.push(path),
            }
        }
    }

    /// `pub(in crate::engine)` names a module without using it.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        self.uses.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    /// The arguments of macros such as `format!` are expressions, and may hold paths too.
    fn visit_macro(&mut self, call: &syn::Macro) {
        let arguments =
            call.parse_body_with(Punctuated::<syn::Expr, syn::Token![,]>::parse_terminated);
        arguments.iter().flatten().for_each(|argument| self.visit_expr(argument));
    }
}
